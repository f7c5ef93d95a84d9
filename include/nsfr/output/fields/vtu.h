// VTU files of curved Lagrange cells.
#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "nsfr/discretization/discretization.h"

namespace nsfr {

/// Fields, and how to get all their components as the cell values of one of this rank's cells.
struct CellFields {
  struct Group {
    std::vector<Field> fields;
    std::function<std::vector<double>(int cell)> values_of;
  };
  std::vector<Group> groups;
};

/// Collective. One file, to which every rank adds its own cells.
void write_vtu(const std::filesystem::path& path, const Discretization& discretization, double time,
               const CellFields& fields);

} // namespace nsfr
