// The equations that the program knows; source/registry/equations.cmake lists them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "nsfr/kernels/core/model.h"

namespace nsfr {

struct RegisteredEquation {
  std::string name;
  /// Reads the law's own parameters.
  std::unique_ptr<Model> (*read)(Parameters& parameters, int dimension, Form form);
};

/// The first is the default.
std::vector<RegisteredEquation>& registered_equations();

} // namespace nsfr
