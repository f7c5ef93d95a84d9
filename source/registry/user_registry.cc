#include "nsfr/registry/user_registry.h"

#include "nsfr/equations/point_functions.h"

namespace nsfr {

bool register_user_equation(const RegisteredEquation& equation) noexcept {
  std::vector<RegisteredEquation>& all = registered_equations();
  const auto is_namesake = [&](const RegisteredEquation& other) {
    return other.name == equation.name;
  };
  all.erase(std::remove_if(all.begin(), all.end(), is_namesake), all.end());
  all.insert(all.begin(), equation);
  return true;
}

void require_simd_width(int width) {
  if (width != width_of<Simd>)
    throw input_error({"this program", 0, ""},
                      "its equation was compiled for " + std::to_string(width) +
                          " SIMD lanes, but the library for " + std::to_string(width_of<Simd>),
                      "Build both on the same kind of processor, with the same -march");
}

void review_user_model(const Model& model, int dimension, Parameters& parameters) {
  Section equation = parameters.section("Equation");
  if (model.info().dimension != dimension) {
    equation.reject("Dimension",
                    model.info().name + " was not compiled for " + std::to_string(dimension) + "D",
                    "Set another, or add it to DIMENSIONS in the equation's CMakeLists.txt");
    return;
  }
  for (const IdentityResult& result : check_identities(model.info()))
    if (!result.holds())
      parameters.add_warning({equation.origin("Name"), result.failure(),
                              "Until it holds, the run may be wrong or unstable"});
}

} // namespace nsfr
