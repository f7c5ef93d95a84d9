// Bassi and Rebay's first scheme in entropy variables, with a penalty on their jumps at odd
// degrees.
//
// The divergence is minus the transpose of the gradient, so the terms can only dissipate. They
// need the neighbours' fluxes, and so a pass of their own before each stage: it stores all that a
// cell knows by itself, and the stage adds the neighbours' half of each face flux.
#pragma once

#include "nsfr/kernels/core/faces.h"

namespace nsfr {

template <typename Number>
class ViscousTerms {
public:
  explicit ViscousTerms(const KernelContext<Number>& context);

  /// The first pass. `states` are those at the quadrature nodes.
  void prepare(const StageInput& input, int batch, const Number* states);
  /// The law's viscous diagnostics at the quadrature nodes.
  void measure(const StageInput& input, int batch, const Number* states, Number* values);

  /// Adds the neighbours' part to the outward `flux` of both sides of `faces`.
  void add_to_faces(const StageInput& input, FacePair<Number>& faces, Number* flux);
  /// Adds the stored part to a reference rate at the quadrature nodes.
  void add_to_rate(const StageInput& input, int batch, Number* rate) const;

  /// The outward viscous flux on one boundary face of one cell, as [face node][variable].
  std::vector<double> boundary_flux(const StageInput& input, int batch, int face, int cell_lane,
                                    const Number* states);

private:
  /// Fills variables_, derivatives_ with their derivatives by each ξ_k, and penalties_.
  void differentiate(const StageInput& input, int batch, const Number* states);
  /// From the shared values in face_values_. Each cell adds its own penalty to its own flux, so the
  /// mean of the two fluxes is conservative and dissipates, however the cells differ in size.
  void take_penalties(int batch, int direction);
  /// Turns derivatives_ into the fluxes along each J aᵏ.
  void compute_fluxes(const StageInput& input, int batch, const Number* states);
  /// Fills face_values_ with the outward flux, penalty included.
  void take_face_fluxes(int direction);
  FaceStates<Number> flux_and_data(int side) const;
  /// Adds `factor` times the viscous variables' values to the last variables of `out`.
  void add_to_last_variables(int count, double factor, const Number* in, Number* out) const;

  const KernelContext<Number>& context_;
  const ViscousPhysics<Number>& physics_;
  int n_viscous_;
  int face_size_;
  int volume_size_;
  FacePair<Number> faces_;
  AlignedVector<Number> variables_, derivatives_, face_values_;
  AlignedVector<Number> penalties_; ///< as [face][face node][variable]
  /// As [face][face node]. Unlike a face's own values, a node's are admissible and known to the
  /// step control: coefficients from a hot wall would make the penalty stiffer than it allows for.
  std::vector<int> nearest_nodes_;
};

} // namespace nsfr
