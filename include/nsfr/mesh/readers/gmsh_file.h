// The content of a Gmsh file. We parse it ourselves, because Gmsh's own reader runs a file that it
// does not recognise as a script.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/base/point.h"
#include "nsfr/mesh/readers/gmsh_elements.h"

namespace nsfr {

struct GmshElement {
  const ElementType* type = nullptr;
  std::uint64_t number = 0;
  std::size_t first_node = 0; ///< in GmshFile::element_nodes
  int line = 0;
  int entity = 0;    ///< the curve, surface or volume that it meshes
  int physical = 0;  ///< format 2 only, which repeats an element for each of its groups
  int partition = 0; ///< format 2 only; 0 if the mesh is not partitioned
};

/// Two entities whose meshes are copies of each other.
struct GmshPeriodicLink {
  int dimension = 0;
  int line = 0;
  std::array<int, 2> entities{};
  std::array<std::vector<int>, 2> nodes;
  std::vector<double> affine; ///< 4 x 4 by rows, from the second entity to the first; or empty
};

struct GmshFile {
  using DimensionAndTag = std::pair<int, int>;

  /// In format 4, partitioning cuts the geometry's entities into new ones.
  struct EntityPart {
    DimensionAndTag parent; ///< of a higher dimension, for a part that lies between partitions
    std::vector<int> partitions;
  };

  std::string path;
  std::vector<Point> nodes; ///< referred to by index; the file's own numbers are not kept
  std::vector<GmshElement> elements;
  std::vector<int> element_nodes;
  std::map<DimensionAndTag, std::string> physical_names;
  std::map<DimensionAndTag, std::vector<int>> physical_tags_of_entity; ///< format 4 only
  std::vector<GmshPeriodicLink> periodic_links;
  std::uint64_t n_partitions = 0;                     ///< format 4 only
  std::map<DimensionAndTag, EntityPart> entity_parts; ///< format 4 only
  std::set<int> ghost_partitions; ///< format 2 only: those that have a cell of the file as a ghost

  /// Its name, else its tag as text; "untagged" for a negative tag.
  std::string group_name(int dimension, int tag) const;
  /// The element's entity before any partitioning, which is how $Periodic names it.
  int whole_entity(const GmshElement& element) const;
  std::vector<int> physical_tags(const GmshElement& element) const;
  const int* nodes_of(const GmshElement& element) const {
    return &element_nodes[element.first_node];
  }
};

/// "400 quadrilaterals, 80 lines".
std::string list_elements(const std::vector<GmshElement>& elements);

/// Formats 2.2 and 4.1, ASCII or binary. Throws an InputFault. `path` is for messages.
GmshFile parse_gmsh(std::string_view bytes, const std::string& path);

/// `setting` is blamed if the file cannot be read at all.
GmshFile read_gmsh_file(const std::filesystem::path& path, const Origin& setting);

} // namespace nsfr
