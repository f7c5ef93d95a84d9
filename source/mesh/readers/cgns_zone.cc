#include "mesh/readers/cgns_zone.h"

#include <cgnslib.h>

#include <algorithm>
#include <climits>

#include "mesh/readers/cgns_types.h"
#include "mesh/readers/text_reader.h"
#include "nsfr/base/text.h"

namespace nsfr {

CgnsZone::CgnsZone(CgnsNode zone, int n_coordinates, MeshFile& file) : node(std::move(zone)) {
  // The numbers of nodes in each direction, then those of cells, then those of boundary nodes.
  const std::vector<std::int64_t> sizes = node.integers(3);
  const bool is_structured = node.text_of("ZoneType", "Structured") == "Structured";
  n_indices = is_structured ? static_cast<int>(std::min<std::size_t>(sizes.size() / 3, 3)) : 0;
  double n_nodes = 1;
  for (int d = 0; d < std::max(n_indices, 1); ++d) {
    block.size[d] = static_cast<int>(sizes[d]);
    n_nodes *= std::max(block.size[d], 0);
  }
  if (n_nodes < 2 || n_nodes + static_cast<double>(file.nodes.size()) > INT_MAX)
    node.fail("the zone has " + shortest_text(n_nodes) + " nodes");
  block.first_node = static_cast<int>(file.nodes.size());
  read_nodes(n_coordinates, n_nodes, file);
  if (is_structured)
    block.add_cells(file);
  else
    for (const CgnsNode& section : node.children("Elements_t"))
      read_section(section, file);
}

void CgnsZone::read_nodes(int n_coordinates, double count, MeshFile& file) const {
  const CgnsNode grid = node.child("GridCoordinates");
  for (int d = 0; d < n_coordinates; ++d) {
    const std::string name = std::string("Coordinate") + "XYZ"[d];
    if (d == 2 && !grid.find(name)) // some plane meshes claim a third direction
      continue;
    const CgnsNode array = grid.child(name);
    const std::vector<double> values = array.reals();
    if (static_cast<double>(values.size()) != count)
      array.fail("there are " + counted(values.size(), "value") + " for the zone's " +
                     shortest_text(count) + " nodes",
                 "Export the mesh again, without rind (ghost) layers");
    file.nodes.resize(block.first_node + values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(std::abs(values[i]) < max_coordinate))
        array.fail("a coordinate is not finite, or beyond 1e50");
      file.nodes[block.first_node + i][d] = values[i];
    }
  }
}

void CgnsZone::read_section(const CgnsNode& section, MeshFile& file) {
  const std::int64_t code = section.integers(1)[0];
  if (code == CGNS_ENUMV(NGON_n) || code == CGNS_ENUMV(NFACE_n))
    section.fail("the elements are general polygons or polyhedra (NGON_n, NFACE_n)",
                 "Export the mesh with standard elements, such as HEXA_8 and TETRA_4");
  const std::vector<std::int64_t> range = section.child("ElementRange").integers(2);
  const std::vector<std::int64_t> list = section.child("ElementConnectivity").integers();
  sections.push_back({section.name(), range[0], range[1] - range[0] + 1, file.elements.size()});

  std::size_t position = 0;
  const auto next = [&] {
    if (position == list.size())
      section.fail("ElementConnectivity is too short for the elements of ElementRange");
    return list[position++];
  };
  std::vector<int> nodes;
  for (std::int64_t number = range[0]; number <= range[1]; ++number) {
    const std::int64_t own_code = code == CGNS_ENUMV(MIXED) ? next() : code;
    const ListedType* listed = find_cgns_type(own_code);
    if (listed == nullptr)
      section.fail("the type of element " + std::to_string(own_code) + " is not read",
                   "Export elements that have all their nodes, or only those on their edges");
    nodes.resize(listed->type->n_nodes);
    for (int& index : nodes) {
      const std::int64_t listed_node = next();
      if (listed_node < 1 || listed_node > block.size[0])
        section.fail("element " + std::to_string(number) + " uses node " +
                     std::to_string(listed_node) + ", but the zone has " +
                     std::to_string(block.size[0]));
      index = block.first_node + static_cast<int>(listed_node) - 1;
    }
    file.add({listed->type, static_cast<std::uint64_t>(number)}, listed->in_our_order(nodes));
  }
  if (position != list.size())
    section.fail("ElementConnectivity is too long for the elements of ElementRange");
}

} // namespace nsfr
