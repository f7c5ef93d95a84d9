#pragma once

#include "kernels/mortars/mortar_coupling.h"

namespace nsfr {

template <typename Number>
typename MortarCoupling<Number>::ByHalving MortarCoupling<Number>::make_arrays(
    int components) const {
  ByHalving arrays;
  for (int s = 0; s <= grid_.n_halvings; ++s)
    arrays[s].resize(grid_.size(s) * components);
  return arrays;
}

template <typename Number>
MortarCoupling<Number>::MortarCoupling(const KernelContext<Number>& context)
    : context_(context),
      grid_(context),
      dimension_(context.operators.state.dimension),
      n_variables_(context.operators.n_variables),
      n_viscous_(context.physics.sizes().viscous),
      quantities_(context),
      states_(make_arrays(n_variables_)),
      values_(states_),
      nodes_(make_arrays(context.physics.sizes().node)),
      fluxes_(states_) {
  cautions_.fill(Number(0.));
  const int n_fine = grid_.size(grid_.n_halvings);
  for (auto* buffer : {&fine_states_, &fine_values_, &pair_fluxes_})
    buffer->resize(n_fine * n_variables_);
  for (auto* buffer : {&pair_normals_, &coarse_normals_, &coarse_gaps_, &fine_gaps_})
    buffer->resize(n_fine * dimension_);

  const std::vector<Mortar>& mortars = context.mesh.mortars;
  const std::size_t size = mortars[0].areas.size();
  constexpr int width = width_of<Number>;
  areas_.resize(mortars.size() / width * size);
  for (std::size_t m = 0; m < mortars.size(); ++m)
    for (std::size_t i = 0; i < size; ++i)
      lane(areas_[m / width * size + i], m % width) = mortars[m].areas[i];
}

template <typename Number>
ConstView<Number> MortarCoupling<Number>::areas(int halvings) const {
  const int n_nodes = grid_.size(0);
  return view(areas_)
      .block(batch_, (grid_.size(grid_.n_halvings + 1) - n_nodes) * dimension_)
      .from((grid_.size(halvings) - n_nodes) * dimension_);
}

template <typename Number>
void MortarCoupling<Number>::weigh(int exponent, double factor, int n_nodes, int components,
                                   View<Number> values) const {
  const std::vector<double>& weights = context_.operators.face_weights;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Number scale(exponent > 0 ? factor * weights[i] : factor / weights[i]);
    for (std::size_t node = i; static_cast<int>(node) < n_nodes; node += weights.size())
      for (Number& value : values.block(node, components))
        value *= scale;
  }
}

template <typename Number>
template <typename At>
void MortarCoupling<Number>::load_fine(const At& at, int size, View<Number> values) {
  for (int part = 0; part < context_.mesh.n_fine_faces(); ++part)
    grid_.load(batch_, 1 + part, at, values.block(part, size));
}

template <typename Number>
template <typename At>
void MortarCoupling<Number>::store(const At& at, int size, ConstView<Number> coarse,
                                   ConstView<Number> fine) const {
  grid_.store(batch_, 0, at, coarse.block(0, size));
  for (int part = 0; part < context_.mesh.n_fine_faces(); ++part)
    grid_.store(batch_, 1 + part, at, fine.block(part, size));
}

template <typename Number>
void MortarCoupling<Number>::turn_to(int batch) {
  batch_ = batch;
  grid_.load(batch, 0, slots(), states_[0]);
  load_fine(slots(), context_.sizes.trace, fine_states_);
  if (context_.options.shock_capturing)
    share_signals();
  grid_.set_caution(cautions_[0]);
}

template <typename Number>
void MortarCoupling<Number>::share_signals() {
  const BatchedMesh& mesh = context_.mesh;
  const auto signal = [&](Signal which, std::size_t face) -> Scalar<Number>& {
    return context_.arrays.signals[face * n_signals + static_cast<int>(which)];
  };
  for (int l = 0; l < mesh.width; ++l) {
    const Mortar& mortar = mesh.mortars[batch_ * mesh.width + l];
    Scalar<Number> level = 0;
    lane(cautions_[0], l) = signal(Signal::caution, mortar.coarse);
    for (int part = 1; part <= mesh.n_fine_faces(); ++part) {
      lane(cautions_[part], l) = signal(Signal::caution, mortar.face(part));
      level += signal(Signal::level, mortar.face(part));
      signal(Signal::level, mesh.mortar_face(batch_, part, l)) =
          signal(Signal::level, mortar.coarse);
    }
    signal(Signal::level, mesh.mortar_face(batch_, 0, l)) = level / mesh.n_fine_faces();
  }
}

template <typename Number>
void MortarCoupling<Number>::compare_sides(double fine_share, double factor) {
  const int last = grid_.n_halvings;
  for (int s = 0; s < last; ++s)
    grid_.interpolate(s, n_viscous_, values_[s], values_[s + 1]);
  for (int i = 0; i < grid_.size(last) * n_viscous_; ++i) {
    values_[last][i] *= Number(fine_share);
    fine_values_[i] -= values_[last][i];
    fluxes_[last][i] = fine_values_[i];
  }
  weigh(1, factor, grid_.size(last), n_viscous_, fluxes_[last]);
  for (int s = last - 1; s >= 0; --s) {
    std::fill(fluxes_[s].begin(), fluxes_[s].end(), Number(0.));
    grid_.gather(s, n_viscous_, fluxes_[s + 1], fluxes_[s]);
  }
  weigh(-1, 1, grid_.size(0), n_viscous_, fluxes_[0]);
  for (int i = 0; i < context_.sizes.viscous_trace; ++i)
    values_[0][i] += fluxes_[0][i];
}

template <typename Number>
void MortarCoupling<Number>::share_viscous_values() {
  const ViscousPhysics<Number>& viscous = *context_.physics.viscous();
  const int last = grid_.n_halvings;
  viscous.variables(grid_.size(0), states_[0], values_[0]);
  viscous.variables(grid_.size(last), fine_states_, fine_values_);
  compare_sides(1, 0.5 / context_.mesh.n_fine_faces());
  for (int i = 0; i < grid_.size(last) * n_viscous_; ++i)
    values_[last][i] += 0.5 * fine_values_[i];
  store(slots(), context_.sizes.viscous_trace, values_[0], values_[last]);
}

template <typename Number>
Number MortarCoupling<Number>::interpolate_states() {
  Number tame(1.);
  for (int s = 1; s <= grid_.n_halvings; ++s) {
    grid_.interpolate(s - 1, n_variables_, values_[s - 1], values_[s]);
    context_.physics.states_of(grid_.size(s), values_[s], states_[s]);
    tame *= quantities_.are_near(states_[s]);
  }
  return 1. - tame;
}

template <typename Number>
void MortarCoupling<Number>::take_fine_fluxes() {
  const Physics<Number>& physics = context_.physics;
  const int last = grid_.n_halvings, n_nodes = grid_.size(0), size = context_.sizes.trace;
  for (int part = 0; part < context_.mesh.n_fine_faces(); ++part) {
    const FaceStates<Number> face{n_nodes, view(states_[last]).block(part, size),
                                  view(fine_states_).block(part, size),
                                  areas(last).block(part, n_nodes * dimension_)};
    const View<Number> flux = view(fluxes_[last]).block(part, size);
    physics.interface_flux(face, flux);
    if (context_.options.shock_capturing && !physics.uses_lax_friedrichs())
      physics.make_cautious(face, max(cautions_[0], cautions_[1 + part]), flux);
  }
}

template <typename Number>
void MortarCoupling<Number>::take_gaps(int s) {
  const std::vector<double>& weights = context_.operators.line.rule.weights;
  const ConstView<Number> coarse = areas(s), fine = areas(s + 1);
  const int stride = power(grid_.n, s);
  for (int p = 0; p < grid_.size(s); ++p) {
    const Number inverse_weight(1 / weights[p / stride % grid_.n]);
    for (int i = p * dimension_; i < (p + 1) * dimension_; ++i) {
      coarse_normals_[i] = inverse_weight * coarse[i];
      coarse_gaps_[i] = -coarse[i];
    }
  }
  grid_.gather(s, dimension_, fine, coarse_gaps_);
  grid_.interpolate(s, dimension_, coarse_normals_, fine_gaps_);
  for (int f = 0; f < grid_.size(s + 1); ++f) {
    const Number weight(weights[grid_.place(s, f) % grid_.n] / 2);
    for (int i = f * dimension_; i < (f + 1) * dimension_; ++i)
      fine_gaps_[i] = fine[i] - weight * fine_gaps_[i];
  }
}

template <typename Number>
void MortarCoupling<Number>::gather_fluxes(int s) {
  const std::vector<double>& weights = context_.operators.line.rule.weights;
  const int n_fine = grid_.size(s + 1), n_variables = n_variables_, dimension = dimension_;
  const ConstView<Number> fine_areas = areas(s + 1);
  const View<Number> coarse = fluxes_[s], fine = fluxes_[s + 1];
  std::array<double, 2 * max_line_size> fine_weights{};
  for (int m = 0; m < 2 * grid_.n; ++m)
    fine_weights[m] = weights[m % grid_.n] / 2;
  take_gaps(s);
  std::fill(coarse.begin(), coarse.end(), Number(0.));
  for (int j = 0; j < grid_.n; ++j) {
    const ConstView<int> partners = grid_.partners(s, j);
    const Number gap_share(weights[j] / 4);
    for (int f = 0; f < n_fine; ++f) {
      const Number half = 0.5 * grid_.interpolation(s, f, j);
      const Number weight(fine_weights[grid_.place(s, f)]);
      for (int d = 0, i = f * dimension, p = partners[f] * dimension; d < dimension; ++d)
        pair_normals_[i + d] =
            half * fine_areas[i + d] + gap_share * fine_gaps_[i + d] +
            weight * (half * coarse_normals_[p + d] - 0.25 * coarse_gaps_[p + d]);
    }
    context_.physics.two_point_flux(
        {n_fine, prepared_[s], prepared_[s + 1], pair_normals_, partners}, pair_fluxes_);
    for (int f = 0; f < n_fine; ++f)
      for (int c = 0; c < n_variables; ++c) {
        const Number flux = pair_fluxes_[f * n_variables + c];
        coarse[partners[f] * n_variables + c] += flux;
        fine[f * n_variables + c] -= flux;
      }
  }
  grid_.gather(s, n_variables, fine, coarse);
}

template <typename Number>
void MortarCoupling<Number>::share_fluxes() {
  const Physics<Number>& physics = context_.physics;
  const int last = grid_.n_halvings;
  if (const int size = context_.sizes.viscous_trace; size > 0) {
    const auto viscous_traces = [&](std::size_t face) {
      return view(context_.arrays.viscous_traces).block(face, size);
    };
    grid_.load(batch_, 0, viscous_traces, view(values_[0]).block(0, size));
    load_fine(viscous_traces, size, fine_values_);
    compare_sides(1. / context_.mesh.n_fine_faces(), 1);
    store(viscous_traces, size, values_[0], values_[last]);
  }

  physics.entropy_variables(grid_.size(0), states_[0], values_[0]);
  quantities_.take(states_[0]);
  if (const Number wild = interpolate_states(); any(wild > Number(0.))) {
    grid_.set_caution(max(cautions_[0], wild));
    interpolate_states();
  }
  for (int s = 0; s <= last; ++s)
    prepared_[s] = physics.prepare_nodes(grid_.size(s), states_[s], false, nodes_[s]).values;
  take_fine_fluxes();
  std::copy(fluxes_[last].begin(), fluxes_[last].end(), fine_values_.begin());
  for (int s = last - 1; s >= 0; --s)
    gather_fluxes(s);
  weigh(-1, 1, grid_.size(0), n_variables_, fluxes_[0]);
  weigh(-1, -1, grid_.size(last), n_variables_, fine_values_);
  store(slots(), context_.sizes.trace, fluxes_[0], fine_values_);
}

} // namespace nsfr
