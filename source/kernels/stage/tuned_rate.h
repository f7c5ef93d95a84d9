// The time derivative by flux differencing, for every law.
#pragma once

#include <optional>

#include "nsfr/kernels/core/cell_norm.h"
#include "nsfr/kernels/core/faces.h"
#include "nsfr/kernels/core/kernel_context.h"
#include "nsfr/kernels/core/projection.h"
#include "nsfr/kernels/shocks/shock_indicator.h"
#include "nsfr/kernels/shocks/subcell_scheme.h"
#include "nsfr/kernels/viscous/viscous_terms.h"

namespace nsfr {

template <typename Number>
class TunedRate final : public CellRate<Number> {
public:
  explicit TunedRate(const KernelContext<Number>& context);

  void compute(const StageInput& input, int batch, Number* rate, Number* balance) override;

private:
  /// Adds the viscous terms and the body force to the reference rate `at_quadrature`, and
  /// projects that to `rate`. Without over-integration the two are one array.
  void complete(const StageInput& input, int batch, const Number* states, Number* at_quadrature,
                Number* rate);

  const KernelContext<Number>& context_;
  Projection<Number> projection_;
  FacePair<Number> faces_;
  CellNorm<Number> norm_;
  TensorSweeper<Number> sweeper_;
  std::optional<ViscousTerms<Number>> viscous_;
  std::optional<SubcellScheme<Number>> subcells_;
  AlignedVector<Number> nodes_, face_nodes_, face_fluxes_, quadrature_rate_, subcell_rate_;
};

template <typename Number>
TunedRate<Number>::TunedRate(const KernelContext<Number>& context)
    : context_(context),
      projection_(context),
      faces_(context),
      norm_(context),
      sweeper_(context.operators.overintegrated() ? context.operators.quadrature_size() : 0),
      nodes_(context.physics.sizes().node * context.operators.quadrature.size()),
      face_nodes_(2 * context.physics.sizes().node * context.operators.quadrature.face_size()),
      face_fluxes_(2 * context.operators.face_size()) {
  if (context.operators.overintegrated())
    quadrature_rate_.resize(context.operators.quadrature_size());
  if (context.physics.viscous())
    viscous_.emplace(context);
  if (context.options.shock_capturing) {
    subcells_.emplace(context);
    subcell_rate_.resize(context.operators.quadrature_size());
  }
}

template <typename Number>
void TunedRate<Number>::compute(const StageInput& input, int batch, Number* rate, Number* balance) {
  const CellOperators& operators = context_.operators;
  const Physics<Number>& physics = context_.physics;
  const NodeGrid& grid = operators.quadrature;
  const BatchGeometry<Number> geometry = context_.geometry(batch);
  const Number* u = context_.state(input.u, batch);
  const Number* states = projection_.volume_states(batch, u);
  const Number* nodes = physics.prepare_nodes(grid.size(), states, nodes_.data());
  Number* at_quadrature = operators.overintegrated() ? quadrature_rate_.data() : rate;

  const Number blending = subcells_ ? blending_factor(context_, input.traces, batch) : Number(0.);
  const bool blends = any(blending > Number(0.));

  for (int d = 0; d < grid.dimension; ++d) {
    faces_.load(input, batch, d);
    faces_.inviscid_flux(face_fluxes_.data());
    if (viscous_)
      viscous_->add_to_faces(input, faces_, face_fluxes_.data());
    const Number* face_nodes =
        operators.faces_are_nodes()
            ? nullptr
            : physics.prepare_nodes(2 * grid.face_size(), faces_.inside(), face_nodes_.data());
    physics.difference_lines({&operators, grid.lines(d), nodes, geometry.metric(d), geometry.step(),
                              face_nodes, faces_.normals(), face_fluxes_.data(), d > 0,
                              at_quadrature});
    if (blends)
      subcells_->difference(batch, d, states, face_fluxes_.data(), subcell_rate_.data());
  }
  complete(input, batch, states, at_quadrature, rate);

  const Number* v = balance ? projection_.entropy_coefficients(batch, u) : nullptr;
  if (balance)
    *balance = norm_.reference_product(v, rate);
  norm_.solve(batch, rate);
  if (!blends)
    return;

  // The subcell scheme is not filtered: that would undo its monotonicity.
  Number* low_order = operators.overintegrated() ? at_quadrature : subcell_rate_.data();
  complete(input, batch, states, subcell_rate_.data(), low_order);
  if (balance)
    *balance += blending * (norm_.reference_product(v, low_order) - *balance);
  divide_by_jacobian(operators, geometry, low_order);
  // Selecting keeps a cell's result independent of the others in its batch.
  for (int k = 0; k < operators.state_size(); ++k)
    rate[k] = select(blending > Number(0.), rate[k] + blending * (low_order[k] - rate[k]), rate[k]);
}

template <typename Number>
void TunedRate<Number>::complete(const StageInput& input, int batch, const Number* states,
                                 Number* at_quadrature, Number* rate) {
  const CellOperators& operators = context_.operators;
  if (viscous_)
    viscous_->add_to_rate(input, batch, at_quadrature);
  if (context_.equation.has_body_force)
    context_.physics.add_body_force(operators.quadrature.size(), states, context_.geometry(batch),
                                    at_quadrature);
  if (operators.overintegrated())
    sweeper_.apply(operators.line.projection, operators.state.dimension, operators.n_variables,
                   at_quadrature, rate);
}

} // namespace nsfr
