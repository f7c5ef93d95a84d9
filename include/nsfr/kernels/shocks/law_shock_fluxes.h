// The fluxes that shock capturing needs of a law, looped over the nodes of faces.
#pragma once

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/node_loops.h"

namespace nsfr {

/// 1 if both states stay admissible when the jump between them is continued four times over, else
/// 0. No flux can then endanger them.
template <typename Equation, typename T>
T mildness(const Equation& law, const State<Equation, T>& inside,
           const State<Equation, T>& outside) {
  T result(1.);
  if constexpr (Equation::n_positive > 0) {
    const State<Equation, T> step = 4. * (outside - inside);
    const auto before = law.positive_quantities(inside - step);
    const auto beyond = law.positive_quantities(outside + step);
    for (int k = 0; k < Equation::n_positive; ++k)
      result = select(min(before[k], beyond[k]) > T(0.), result, T(0.));
  }
  return result;
}

template <typename Equation, typename Number>
[[gnu::flatten, gnu::noinline]] void make_fluxes_cautious(const Equation& law,
                                                          const FaceStates<Number>& face,
                                                          const Number& caution,
                                                          View<Number> fluxes) {
  using U = State<Equation, Number>;
  using Normal = Vec<Number, Equation::dimension>;
  for (int i = 0; i < face.count; ++i) {
    const U& inside = at<U>(face.inside, face.inside_node(i));
    const U& outside = at<U>(face.outside, i);
    const auto needs_care = mildness(law, inside, outside) - caution < Number(1.);
    if (!any(needs_care))
      continue;
    U& flux = fluxes.template as<U>()[i];
    const Normal& normal = at<Normal>(face.normals, i * face.normal_step);
    flux = choose(needs_care, cautious_flux(law, inside, outside, normal, flux, caution), flux);
  }
}

template <typename Equation, typename Number>
void fill_subcell_fluxes(const Equation& law, const FaceStates<Number>& face,
                         ConstView<Number> inside_steps, ConstView<Number> outside_steps,
                         const Number& strong_share, View<Number> fluxes) {
  using U = State<Equation, Number>;
  using Normal = Vec<Number, Equation::dimension>;
  const auto at_face = [=](const U& state, const U& step) {
    return state + admissible_share(law, state, step, 0.25) * step;
  };
  fill_nodes(face.count, fluxes, [=](int i) {
    const int node = face.inside_node(i);
    const U left = at_face(at<U>(face.inside, node), at<U>(inside_steps, i));
    const U right = at_face(at<U>(face.outside, node), at<U>(outside_steps, i));
    const Normal& normal = at<Normal>(face.normals, i * face.normal_step);
    if constexpr (Equation::has_subcell_flux)
      return law.subcell_flux(left, right, normal, strong_share);
    else
      return lax_friedrichs_flux(law, left, right, normal);
  });
}

} // namespace nsfr
