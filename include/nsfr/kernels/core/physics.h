// A conservation law applied to arrays of nodes.
//
// One virtual call serves a whole batch of cells, so it costs nothing, and the rest of the kernel
// is compiled once for all laws. Arrays are [node][component].
#pragma once

#include "nsfr/kernels/core/batched_mesh.h"
#include "nsfr/kernels/core/prefetch_queue.h"

namespace nsfr {

/// What the volume flux needs of each node.
template <typename Number>
struct PreparedNodes {
  ConstView<Number> values;
  bool are_mild = false; ///< so close to each other that the flux may take its short way
};

/// The lines of one direction, for flux differencing.
template <typename Number>
struct LineWork {
  const CellOperators* operators;
  Lines lines;
  PreparedNodes<Number> nodes;
  ConstView<Number> metric;
  int metric_step;
  /// These three are [side][face node]; the first two are unused on Lobatto nodes.
  ConstView<Number> face_nodes;
  ConstView<Number> face_normals;
  ConstView<Number> face_fluxes; ///< outward
  ConstView<Number> end_shares;  ///< of each line, or empty; see move_to_end_nodes()
  bool add;                      ///< to `rate`, rather than overwrite it
  View<Number> rate;
};

/// Both sides of some face nodes. At a boundary `outside` holds the condition's data.
template <typename Number>
struct FaceStates {
  int count;
  ConstView<Number> inside;
  ConstView<Number> outside;
  ConstView<Number> normals;
  ConstView<int> inside_nodes =
      {};              ///< which entries of `inside` are meant, unless it is all of them
  int normal_step = 1; ///< 0 if one normal serves all

  int inside_node(int i) const { return inside_nodes.empty() ? i : inside_nodes[i]; }
};

/// The largest rates in each cell; see Survey. An inadmissible cell has an infinite wave rate.
template <typename Number>
struct CellRates {
  Number wave;
  Number diffusion;
};

struct PhysicsSizes {
  int node = 0; ///< numbers in a prepared node
  int positive = 0;
  int viscous = 0;
  bool has_sound = false;
};

template <typename Number>
class SubgridPhysics;

/// `v` are the entropy variables of those conserved variables that have a viscous flux.
template <typename Number>
class ViscousPhysics {
public:
  virtual ~ViscousPhysics() = default;

  /// Null without a subgrid model.
  virtual const SubgridPhysics<Number>* subgrid() const = 0;

  virtual void variables(int count, ConstView<Number> u, View<Number> v) const = 0;
  /// One over the law's viscous_scale().
  virtual void inverse_scales(int count, ConstView<Number> v, View<Number> values) const = 0;
  /// The mean of the two sides.
  virtual void interface_variables(const FaceStates<Number>& face, View<Number> v) const = 0;
  virtual void boundary_variables(int type, const FaceStates<Number>& face,
                                  View<Number> v) const = 0;
  /// Turns the derivatives of `v` by ξ_k, as [k][node], into the fluxes along J aᵏ.
  virtual void flux(int count, ConstView<Number> v, const BatchGeometry<Number>& geometry,
                    View<Number> derivatives) const = 0;
  /// The outward flux of the gradient `factor` × normal × (outside - inside) / J, where `face`
  /// holds `v`. It may overwrite either side. Face node i takes J and its coefficients from the
  /// cell's node `nodes[i]`.
  virtual void jump_flux(const FaceStates<Number>& face, double factor, ConstView<int> nodes,
                         ConstView<Number> v, const BatchGeometry<Number>& geometry,
                         View<Number> flux) const = 0;
  /// `face.inside` is the inside's outward viscous flux.
  virtual void boundary_flux(int type, const FaceStates<Number>& face, View<Number> flux) const = 0;
  virtual void measure(int count, ConstView<Number> u, const BatchGeometry<Number>& geometry,
                       ConstView<Number> derivatives, View<Number> values) const = 0;
  /// J times the source of the last variable, for a law that has one.
  virtual void turbulence_source(int count, ConstView<Number> v,
                                 const BatchGeometry<Number>& geometry,
                                 ConstView<Number> derivatives, ConstView<Number> wall_closeness,
                                 View<Number> values) const = 0;
};

template <typename Number>
class NonconservativePhysics;

template <typename Number>
class Physics {
public:
  virtual ~Physics() = default;
  virtual PhysicsSizes sizes() const = 0;

  /// The volume flux's work on single nodes. The result is in `nodes`, or is `u` if there is none.
  virtual PreparedNodes<Number> prepare_nodes(int count, ConstView<Number> u, bool may_be_mild,
                                              View<Number> nodes) const = 0;
  virtual void difference_lines(const LineWork<Number>& work) const = 0;
  /// The volume flux, for a `face` whose two sides are prepared nodes that are not mild.
  virtual void two_point_flux(const FaceStates<Number>& face, View<Number> flux) const = 0;
  virtual void interface_flux(const FaceStates<Number>& face, View<Number> flux) const = 0;
  virtual bool uses_lax_friedrichs() const = 0;
  /// Turns an interface flux into its cautious_flux(), in place.
  virtual void make_cautious(const FaceStates<Number>& face, const Number& caution,
                             View<Number> flux) const = 0;
  /// Between two subcells. `face` holds their states, and its inside_nodes count on both sides.
  /// The steps lead from those states to the face.
  virtual void subcell_flux(const FaceStates<Number>& face, ConstView<Number> inside_steps,
                            ConstView<Number> outside_steps, const Number& strong_share,
                            View<Number> flux) const = 0;
  virtual void boundary_flux(int type, const FaceStates<Number>& face, View<Number> flux) const = 0;
  virtual void add_body_force(int count, ConstView<Number> u, const BatchGeometry<Number>& geometry,
                              View<Number> rate) const = 0;

  /// These two may work in place.
  virtual void entropy_variables(int count, ConstView<Number> u, View<Number> v) const = 0;
  virtual void states_of(int count, ConstView<Number> v, View<Number> u) const = 0;

  /// A cell's range of the law's viscous_scale() raises its diffusion by up to `most_stiffening`.
  virtual CellRates<Number> survey(int count, ConstView<Number> u,
                                   const BatchGeometry<Number>& geometry,
                                   double most_stiffening) const = 0;
  /// For each node: the entropy, then the law's diagnostics.
  virtual void measure(int count, ConstView<Number> u, View<Number> values) const = 0;
  virtual void positive_quantities(int count, ConstView<Number> u, View<Number> values) const = 0;
  /// For a law that has sound.
  virtual void velocities_and_sound(int count, ConstView<Number> u, View<Number> velocities,
                                    View<Number> sound_speeds) const = 0;

  /// Null for a law without viscous terms.
  virtual const ViscousPhysics<Number>* viscous() const = 0;
  /// Null for a law that has only divergences, and takes no potential.
  virtual const NonconservativePhysics<Number>* nonconservative() const = 0;

  /// The functions above work this off while they compute.
  PrefetchQueue& prefetches() const { return prefetches_; }

private:
  mutable PrefetchQueue prefetches_;
};

} // namespace nsfr
