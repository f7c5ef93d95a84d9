#include "nsfr/mesh/readers/file_cells.h"

#include <algorithm>
#include <sstream>

namespace nsfr {
namespace {

constexpr double flatness = 1e-6; // as a fraction of the mesh's extent

// The nodes of the elements of that dimension, relative to the first.
struct NodeCloud {
  Point first{};
  std::vector<Point> offsets;

  NodeCloud(const MeshFile& file, int dimension) {
    for (const MeshElement& element : file.elements)
      if (element.type->dimension() == dimension)
        for (int n = 0; n < element.type->n_nodes; ++n) {
          const Point& node = file.nodes[file.nodes_of(element)[n]];
          if (offsets.empty())
            first = node;
          offsets.push_back(node - first);
        }
  }

  template <typename Measure>
  Point furthest(const Measure& measure) const {
    return *std::max_element(offsets.begin(), offsets.end(), [&](const Point& a, const Point& b) {
      return measure(a) < measure(b);
    });
  }

  double width(const Point& direction) const {
    const Point high = furthest([&](const Point& p) { return dot(p, direction); });
    const Point low = furthest([&](const Point& p) { return -dot(p, direction); });
    return dot(high - low, direction);
  }
};

// Whether the coordinates beyond the dimension are constant.
bool lies_flat(const NodeCloud& cloud, int dimension) {
  const Point widths{cloud.width({1, 0, 0}), cloud.width({0, 1, 0}), cloud.width({0, 0, 1})};
  return *std::max_element(widths.begin() + dimension, widths.end()) <=
         flatness * std::max(widths[0], widths[1]);
}

// The unit direction of the line, or normal of the plane, that holds all nodes, if there is one.
std::optional<Point> bearing(const NodeCloud& cloud, int dimension) {
  const Point reach = cloud.furthest([](const Point& p) { return norm(p); });
  const Point along = 1 / norm(reach) * reach;
  const Point aside =
      cross(along, cloud.furthest([&](const Point& p) { return norm(cross(along, p)); }));
  Point result = dimension == 1 ? along : 1 / norm(aside) * aside;
  if (!((dimension == 1 ? norm(aside) : cloud.width(result)) <= 10 * flatness * norm(reach)))
    return std::nullopt;
  const double sign = result[0] + result[1] + result[2] < 0 ? -1 : 1;
  for (double& component : result)
    component = std::abs(component) < 1e-3 * flatness ? 0 : sign * component;
  return result;
}

Complaint askew(const MeshFile& file, const NodeCloud& cloud, int dimension,
                const std::optional<Point>& direction) {
  std::ostringstream cause;
  if (!direction) {
    cause << (dimension == 1 ? "the mesh is not straight" : "the mesh is not flat");
  } else if (std::count(direction->begin(), direction->end(), 0.) == 2) {
    const auto axis = std::max_element(direction->begin(), direction->end()) - direction->begin();
    cause << (dimension == 1 ? "the mesh runs along " : "the mesh lies in the plane ")
          << "xyz"[axis];
    if (dimension == 2)
      cause << " = " << cloud.first[axis];
  } else {
    cause << (dimension == 1 ? "the mesh runs along "
                             : "the mesh lies in a tilted plane, with the normal ")
          << describe(*direction, 3);
  }
  const std::string target = dimension == 1 ? "the x axis" : "the x-y plane";
  cause << ", but a " << dimension << "D mesh must be parallel to " << target;
  return {{file.path, 0, ""},
          cause.str(),
          direction
              ? "Turn it into " + target +
                    (file.format == MeshFormat::gmsh ? ", with Rotate in Gmsh" : "")
              : "Give all its points the same " + std::string(dimension == 1 ? "y and z" : "z")};
}

std::string how_to_save_cells(const MeshFile& file, int dimension) {
  if (file.format != MeshFormat::gmsh)
    return "Save the mesh with its " + std::to_string(dimension) + "D cells";
  const std::array<std::string, 3> groups{"Curve", "Surface", "Volume"};
  return "Once a geometry has physical groups Gmsh saves only those, so add a Physical " +
         groups[dimension - 1] + ", and mesh with gmsh -" + std::to_string(dimension);
}

// Elements off the axis or plane are a mesh that is turned, or the faces of cells that were not
// saved. `expected` is the dimension by other evidence, or 0.
void check_lie(const MeshFile& file, int dimension, int expected) {
  const NodeCloud cloud(file, dimension);
  if (lies_flat(cloud, dimension))
    return;
  const std::optional<Point> direction = bearing(cloud, dimension);
  if (expected > dimension || (expected < dimension && !direction))
    throw InputFault({file.path, 0, ""},
                     "the file has faces but no cells: it has " + list_elements(file.elements) +
                         ", which do not lie " +
                         (dimension == 1 ? "along x" : "in a plane z = constant"),
                     how_to_save_cells(file, dimension + 1));
  Complaint complaint = askew(file, cloud, dimension, direction);
  if (expected < dimension)
    complaint.remedy += ". Or are these only faces? " + how_to_save_cells(file, dimension + 1);
  throw InputFault(complaint);
}

} // namespace

int mesh_dimension(const MeshFile& file, std::optional<int> requested) {
  const int dimension = file.dimension();
  const int geometry_dimension = file.geometry_dimension;
  const Origin origin{file.path, 0, ""};
  const std::string content = "it has " + list_elements(file.elements);

  if (dimension == 0)
    throw InputFault(origin, "the file has no cells: " + content,
                     how_to_save_cells(file, requested.value_or(std::max(geometry_dimension, 2))));
  if (dimension < 3 && requested.value_or(dimension) >= dimension)
    check_lie(file, dimension, requested.value_or(geometry_dimension));
  if (requested && *requested != dimension) {
    const std::string number = std::to_string(dimension);
    const std::string cause =
        "Equation/Dimension is " + std::to_string(*requested) + ", but the mesh is " + number + "D";
    if (*requested < dimension)
      throw InputFault(origin, cause + ": " + content,
                       "Set Dimension to " + number + ", or leave it out");
    throw InputFault(origin, cause + ", or has faces but no cells: " + content,
                     how_to_save_cells(file, *requested) + "; or set Dimension to " + number);
  }
  if (!requested && dimension == 1 && geometry_dimension > 1)
    throw InputFault(
        origin, "the file has faces but no cells: " + content,
        how_to_save_cells(file, geometry_dimension) + "; or set Equation/Dimension to 1");
  return dimension;
}

} // namespace nsfr
