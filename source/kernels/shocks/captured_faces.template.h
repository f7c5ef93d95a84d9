#pragma once

#include "kernels/shocks/captured_faces.h"

#include "kernels/shocks/shock_indicator.template.h"

namespace nsfr {

template <typename Number>
CapturedFaces<Number>::CapturedFaces(const KernelContext<Number>& context)
    : context_(context),
      indicator_(context),
      projection_(context),
      states_(context.operators.state.n_faces() * context.operators.face_size()) {}

template <typename Number>
CellFaces<Number> CapturedFaces<Number>::of(int batch, ConstView<Number> u) {
  const CellOperators& operators = context_.operators;
  const Number blending = indicator_.evaluate(u);
  if (operators.faces_are_nodes())
    return {{}, blending};
  ConstView<Number> extrapolated = projection_.face_states(batch, u);
  if (!any(blending > Number(0.)))
    return {extrapolated, blending};

  const Number share = blending * (1 / most_blending);
  ConstView<Number> nodes = projection_.interpolated(u);
  const int n = operators.quadrature.n;
  int k = 0;
  for (int face = 0; face < operators.state.n_faces(); ++face) {
    const Lines lines = operators.quadrature.lines(face / 2, operators.n_variables);
    for (int o = 0; o < lines.outer; ++o)
      for (int i = 0; i < lines.inner; ++i, ++k) {
        const Number& outer = nodes[(o * n + face % 2 * (n - 1)) * lines.inner + i];
        // An extrapolated state may be NaN.
        states_[k] =
            select(share < Number(1.), extrapolated[k] + share * (outer - extrapolated[k]), outer);
      }
  }
  return {states_, blending};
}

} // namespace nsfr
