// The plain description of a mesh that the reader of every format gives. All checks come after it.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/base/point.h"
#include "nsfr/mesh/readers/element_types.h"

namespace nsfr {

/// A cell, or a face that tells which groups a part of the boundary is in.
struct MeshElement {
  const ElementType* type = nullptr;
  std::uint64_t number = 0;
  std::size_t first_node = 0; ///< in MeshFile::element_nodes
  int line = 0;
  int entity = 0; ///< the curve, surface or volume that it meshes, if the file has such
  int groups = 0; ///< in MeshFile::group_lists
};

/// Two entities whose meshes are copies of each other.
struct PeriodicLink {
  int dimension = 0;
  int line = 0;
  std::array<int, 2> entities{};
  std::array<std::vector<int>, 2> nodes;
  std::vector<double> affine; ///< 4 x 4 by rows, from the second entity to the first; or empty
};

enum class MeshFormat { gmsh, su2, abaqus, cgns, plot3d };

struct MeshFile {
  using DimensionAndTag = std::pair<int, int>;

  std::string path;
  MeshFormat format = MeshFormat::gmsh;
  std::vector<Point> nodes; ///< referred to by index; the file's own numbers are not kept
  std::vector<MeshElement> elements;
  std::vector<int> element_nodes;
  std::vector<std::vector<int>> group_lists{{}}; ///< of tags; the first is empty
  std::map<DimensionAndTag, std::string> group_names;
  /// Groups that only name what no other does, such as a block's side. Nobody chose their faces.
  std::set<int> spare_groups;
  std::vector<PeriodicLink> periodic_links;
  int geometry_dimension = 0;  ///< of the shapes that were meshed; 0 if the file does not say
  bool groups_cleared = false; ///< if Gmsh may have lost them, as it can in format 2.2
  std::vector<Complaint> notices;

  /// The highest of any element.
  int dimension() const;
  std::vector<MeshElement> elements_of(int dimension) const;
  /// Its name, else its tag as text; "untagged" for a negative tag.
  std::string group_name(int dimension, int tag) const;
  const std::vector<int>& tags_of(const MeshElement& element) const {
    return group_lists[element.groups];
  }
  const int* nodes_of(const MeshElement& element) const {
    return &element_nodes[element.first_node];
  }
  FaceKey key_of(const MeshElement& face) const {
    return make_face_key(nodes_of(face), face.type->n_corners());
  }
  /// Sets the element's `first_node`.
  void add(MeshElement element, const std::vector<int>& its_nodes);
  /// Makes one of the elements another type.
  void set_nodes(MeshElement& element, const ElementType* type, const std::vector<int>& its_nodes);
};

/// "400 quadrilaterals, 80 lines".
std::string list_elements(const std::vector<MeshElement>& elements);

/// Tells the format by the content. Throws an InputFault, which blames `setting` if the file
/// cannot be read at all.
MeshFile read_mesh_file(const std::filesystem::path& path, const Origin& setting);

} // namespace nsfr
