#include "nsfr/mesh/readers/mesh_file.h"

#include <algorithm>

#include "nsfr/base/text.h"

namespace nsfr {

int MeshFile::dimension() const {
  int highest = 0;
  for (const MeshElement& element : elements)
    highest = std::max(highest, element.type->dimension());
  return highest;
}

std::vector<MeshElement> MeshFile::elements_of(int dimension) const {
  std::vector<MeshElement> found;
  std::copy_if(elements.begin(), elements.end(), std::back_inserter(found),
               [&](const MeshElement& element) { return element.type->dimension() == dimension; });
  return found;
}

std::string MeshFile::group_name(int dimension, int tag) const {
  const auto entry = group_names.find({dimension, tag});
  if (entry != group_names.end())
    return entry->second;
  return tag < 0 ? "untagged" : std::to_string(tag);
}

void MeshFile::add(MeshElement element, const std::vector<int>& its_nodes) {
  set_nodes(elements.emplace_back(element), element.type, its_nodes);
}

void MeshFile::set_nodes(MeshElement& element, const ElementType* type,
                         const std::vector<int>& its_nodes) {
  element.type = type;
  element.first_node = element_nodes.size();
  element_nodes.insert(element_nodes.end(), its_nodes.begin(), its_nodes.end());
}

std::string list_elements(const std::vector<MeshElement>& elements) {
  std::map<Shape, std::uint64_t, std::greater<>> counts;
  for (const MeshElement& element : elements)
    ++counts[element.type->shape];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [shape, count] : counts)
    parts.push_back(count_text(count, shape));
  return parts.empty() ? "no elements" : list_names(parts);
}

} // namespace nsfr
