#include "nsfr/mesh/readers/gmsh_cells.h"

#include <algorithm>
#include <limits>

namespace nsfr {
namespace {

// Whether the elements of that dimension have constant coordinates in all further directions.
bool lies_flat(const GmshFile& file, int dimension) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Point lower{infinity, infinity, infinity};
  Point upper{-infinity, -infinity, -infinity};
  for (const GmshElement& element : file.elements)
    if (element.type->dimension() == dimension)
      for (int n = 0; n < element.type->n_nodes; ++n)
        for (int d = 0; d < 3; ++d) {
          lower[d] = std::min(lower[d], file.nodes[file.nodes_of(element)[n]][d]);
          upper[d] = std::max(upper[d], file.nodes[file.nodes_of(element)[n]][d]);
        }
  const double extent = std::max(upper[0] - lower[0], upper[1] - lower[1]);
  for (int d = dimension; d < 3; ++d)
    if (upper[d] - lower[d] > 1e-6 * extent)
      return false;
  return true;
}

std::string how_to_save_cells(int dimension) {
  const std::array<std::string, 3> groups{"Curve", "Surface", "Volume"};
  return "Once a geometry has physical groups Gmsh saves only those, so add a Physical " +
         groups[dimension - 1] + ", and mesh with gmsh -" + std::to_string(dimension);
}

} // namespace

int mesh_dimension(const GmshFile& file, std::optional<int> requested) {
  int dimension = 0;
  for (const GmshElement& element : file.elements)
    dimension = std::max(dimension, element.type->dimension());
  const auto& entities = file.physical_tags_of_entity;
  const int geometry_dimension = entities.empty() ? 0 : entities.rbegin()->first.first;
  const Origin origin{file.path, 0, ""};
  const std::string content = "it has " + list_elements(file.elements);

  if (dimension == 0)
    throw InputFault(origin, "the file has no cells: " + content,
                     how_to_save_cells(requested.value_or(std::max(geometry_dimension, 2))));
  if (dimension < 3 && !lies_flat(file, dimension))
    throw InputFault(origin,
                     "the file has faces but no cells: " + content + ", which do not lie " +
                         (dimension == 1 ? "along x" : "in a plane z = constant"),
                     how_to_save_cells(dimension + 1));
  if (requested && *requested != dimension) {
    const std::string number = std::to_string(dimension);
    const std::string cause =
        "Equation/Dimension is " + std::to_string(*requested) + ", but the mesh is " + number + "D";
    if (*requested < dimension)
      throw InputFault(origin, cause + ": " + content,
                       "Set Dimension to " + number + ", or leave it out");
    throw InputFault(origin, cause + ", or has faces but no cells: " + content,
                     how_to_save_cells(*requested) + "; or set Dimension to " + number);
  }
  if (!requested && dimension == 1 && geometry_dimension > 1)
    throw InputFault(origin, "the file has faces but no cells: " + content,
                     how_to_save_cells(geometry_dimension) + "; or set Equation/Dimension to 1");
  return dimension;
}

} // namespace nsfr
