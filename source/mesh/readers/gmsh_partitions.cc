// With Mesh.PartitionSplitMeshFiles, Gmsh saves each partition in a file of its own. Such a file
// looks like a whole mesh, with a boundary where it was cut.
#include <algorithm>
#include <set>

#include "mesh/readers/gmsh_entities.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

struct Partitions {
  std::set<int> present;   ///< those whose cells the file describes
  std::set<int> bordering; ///< those that it names as their neighbours
};

Partitions partitions_of(const GmshEntities& entities, int dimension) {
  Partitions result{entities.element_partitions[dimension], entities.ghost_partitions};
  for (const auto& [key, part] : entities.parts)
    if (part.parent.first == dimension)
      (key.first == dimension ? result.present : result.bordering)
          .insert(part.partitions.begin(), part.partitions.end());
  return result;
}

} // namespace

void GmshEntities::check_whole_mesh(MeshFile& file) const {
  const auto [present, bordering] = partitions_of(*this, file.dimension());
  if (present.empty())
    return;
  std::vector<std::string> numbers;
  numbers.reserve(present.size());
  for (const int partition : present)
    numbers.push_back(std::to_string(partition));
  const std::string content = (present.size() == 1 ? "partition " : "the partitions ") +
                              list_names(numbers) +
                              (n_partitions > 0 ? " of " + std::to_string(n_partitions) : "");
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
  const bool has_others = n_partitions > 1 || *present.begin() > 1;
  if (lacks_neighbour || (alone && (has_others || (named_as_part && n_partitions == 0))))
    throw InputFault(
        origin,
        "the file holds only " + content +
            ", so it is one piece of a split mesh, and the cut would become a boundary",
        remedy);
  // Format 2.2 does not say how many there are.
  if (alone && n_partitions == 0)
    file.notices.push_back(
        {origin, "all cells are in partition 1, so the file may be one piece of a split mesh",
         remedy});
}

} // namespace nsfr
