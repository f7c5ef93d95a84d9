// Compiles the kernels of a user's own equation, and adds it to the program.
#pragma once

#include "nsfr/kernels/core/dual.h"

#include "nsfr/equations/user_law.h"
#include "nsfr/kernels/stage/law_model.h"
#include "nsfr/registry/user_registry.h"

namespace nsfr {

template <typename Equation>
std::unique_ptr<Physics<Dual>> make_dual_physics(const Equation& law) {
  return std::make_unique<LawPhysics<Equation, Dual>>(law);
}

template <typename Equation>
std::unique_ptr<Physics<SingleSimd>> make_single_precision_physics(const Equation& /*law*/) {
  return nullptr;
}

/// Of the last of the `compiled` dimensions, if `dimension` is none of them.
template <typename Description, int compiled, int... others>
std::unique_ptr<Model> make_user_model(Parameters& parameters, [[maybe_unused]] int dimension,
                                       Form form) {
  if constexpr (sizeof...(others) > 0)
    if (dimension != compiled)
      return make_user_model<Description, others...>(parameters, dimension, form);
  return std::make_unique<LawModel<UserLaw<Description, compiled>>>(parameters, form);
}

template <typename Description, int... dimensions>
std::unique_ptr<Model> read_user_model(Parameters& parameters, int dimension, Form form) {
  require_simd_width(width_of<Simd>);
  auto model = make_user_model<Description, dimensions...>(parameters, dimension, form);
  review_user_model(*model, dimension, parameters);
  return model;
}

} // namespace nsfr
