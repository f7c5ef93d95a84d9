// With Mesh.PartitionSplitMeshFiles, Gmsh saves each partition in a file of its own. Such a file
// looks like a whole mesh, with a boundary where it was cut.
#include <algorithm>
#include <set>

#include "nsfr/base/text.h"
#include "nsfr/mesh/readers/gmsh_cells.h"

namespace nsfr {
namespace {

struct Partitions {
  std::set<int> present;   ///< those whose cells the file describes
  std::set<int> bordering; ///< those that it names as their neighbours
};

Partitions partitions_of(const GmshFile& file, int dimension) {
  Partitions result{{}, file.ghost_partitions};
  for (const auto& [key, part] : file.entity_parts)
    if (part.parent.first == dimension)
      (key.first == dimension ? result.present : result.bordering)
          .insert(part.partitions.begin(), part.partitions.end());
  for (const GmshElement& element : file.elements)
    if (element.partition > 0 && element.type->dimension() == dimension)
      result.present.insert(element.partition);
  return result;
}

} // namespace

void check_whole_mesh(const GmshFile& file, int dimension, std::vector<Complaint>& notices) {
  const auto [present, bordering] = partitions_of(file, dimension);
  if (present.empty())
    return;
  std::vector<std::string> numbers;
  numbers.reserve(present.size());
  for (const int partition : present)
    numbers.push_back(std::to_string(partition));
  const std::string content =
      (present.size() == 1 ? "partition " : "the partitions ") + list_names(numbers) +
      (file.n_partitions > 0 ? " of " + std::to_string(file.n_partitions) : "");
  const std::string remedy =
      "Save the whole mesh in one file, without -part_split (Mesh.PartitionSplitMeshFiles). nsfr "
      "shares it among the ranks itself";
  const Origin origin{file.path, 0, ""};

  const bool alone = present.size() == 1;
  const std::string stem = std::filesystem::path(file.path).stem().string();
  const bool named_as_part =
      stem.substr(std::min(stem.rfind('_'), stem.size())) == "_" + numbers[0];
  const bool lacks_neighbour =
      !std::includes(present.begin(), present.end(), bordering.begin(), bordering.end());
  const bool has_others = file.n_partitions > 1 || *present.begin() > 1;
  if (lacks_neighbour || (alone && (has_others || (named_as_part && file.n_partitions == 0))))
    throw InputFault(
        origin,
        "the file holds only " + content +
            ", so it is one piece of a split mesh, and the cut would become a boundary",
        remedy);
  // Format 2.2 does not say how many there are.
  if (alone && file.n_partitions == 0)
    notices.push_back({origin,
                       "all cells are in partition 1, so the file may be one piece of a split mesh",
                       remedy});
}

} // namespace nsfr
