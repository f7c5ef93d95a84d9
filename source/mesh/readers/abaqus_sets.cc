#include "mesh/readers/abaqus_sets.h"

#include "mesh/readers/abaqus_types.h"
#include "mesh/readers/text_reader.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

// A set may outlive members that were deleted from the file.
std::vector<int> indices_of(const AbaqusSet& set, const NumberIndex& numbers) {
  std::vector<int> indices;
  for (const std::uint64_t member : set.members)
    if (const int index = numbers.find(member); index >= 0)
      indices.push_back(index);
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}

void add_surface_part(const AbaqusSets& sets, const AbaqusSets::SurfacePart& part,
                      const MeshFile& file, FaceGroups& groups) {
  const Origin origin{file.path, part.line, ""};
  const AbaqusSet* set = sets.of_elements.find(part.elements);
  std::vector<int> members;
  if (std::uint64_t number = 0; parse_number(part.elements, number))
    members = {sets.element_numbers.find(number)};
  else
    members = set != nullptr ? indices_of(*set, sets.element_numbers) : std::vector{-1};

  int side = 0;
  const bool is_numbered = !part.side.empty() && parse_number(part.side.substr(1), side);
  for (const int index : members) {
    if (index < 0)
      throw InputFault(origin, "the file has no element or set " + cite(part.elements),
                       "Define it, or take it out of the surface");
    const MeshElement element = file.elements[index];
    const CornerLists& faces = abaqus_faces(element.type->shape);
    const int height = element.type->dimension() - groups.face_dimension();
    if (height == 0 && !is_numbered)
      groups.add_element(groups.named(part.surface), element);
    else if (height == 1 && side >= 1 && side <= static_cast<int>(faces.size()))
      groups.add_face(groups.named(part.surface), corner_nodes(file, element, faces[side - 1]));
    else if (height == 1 && part.side != "spos" && part.side != "sneg")
      throw InputFault(
          origin, "element " + std::to_string(element.number) + " has no face " + cite(part.side),
          "Name one of S1 to S" + std::to_string(faces.size()) + " after the comma");
  }
}

// A set that holds whole cells is a region, as Gmsh writes one for each physical group.
bool is_region(const AbaqusSets& sets, const AbaqusSet& set, const std::vector<int>& nodes,
               const MeshFile& file, const std::vector<OuterFace>& outer) {
  if (const AbaqusSet* twin = sets.of_elements.find(set.name))
    for (const int index : indices_of(*twin, sets.element_numbers))
      if (file.elements[index].type->dimension() == file.elements[outer[0].cell].type->dimension())
        return true;
  return std::all_of(outer.begin(), outer.end(), [&](const OuterFace& face) {
    const MeshElement& cell = file.elements[face.cell];
    return std::all_of(
        file.nodes_of(cell), file.nodes_of(cell) + cell.type->n_corners(),
        [&](int node) { return std::binary_search(nodes.begin(), nodes.end(), node); });
  });
}

void add_node_sets(const AbaqusSets& sets, const MeshFile& file, FaceGroups& groups) {
  if (sets.of_nodes.all().empty())
    return;
  const std::vector<OuterFace> outer = outer_faces(file);
  const std::vector<OuterFace> unnamed = groups.unnamed_faces();
  for (const AbaqusSet& set : sets.of_nodes.all()) {
    const std::vector<int> nodes = indices_of(set, sets.node_numbers);
    const std::vector<OuterFace> faces = faces_on_nodes(unnamed, nodes);
    if (!faces.empty() && !is_region(sets, set, nodes, file, outer))
      for (const OuterFace& face : faces)
        groups.add_face(groups.named(set.name), face.nodes);
  }
}

} // namespace

AbaqusSet& AbaqusSetList::operator[](const std::string& name) {
  const auto [entry, is_new] = indices_.try_emplace(fold(name), sets_.size());
  if (is_new)
    sets_.push_back({name, {}});
  return sets_[entry->second];
}

const AbaqusSet* AbaqusSetList::find(const std::string& name) const {
  auto entry = indices_.find(fold(name));
  if (entry == indices_.end()) // an assembly puts the instance's name and a dot before it
    entry = indices_.find(fold(name.substr(name.find('.') + 1)));
  return entry == indices_.end() ? nullptr : &sets_[entry->second];
}

void AbaqusSets::name_faces(const MeshFile& file, FaceGroups& groups) const {
  std::set<const AbaqusSet*> in_surfaces;
  for (const SurfacePart& part : surface_parts) {
    add_surface_part(*this, part, file, groups);
    in_surfaces.insert(of_elements.find(part.elements));
  }
  const auto add_element_sets = [&](bool listed) {
    for (const AbaqusSet& set : of_elements.all())
      if (set.is_listed == listed && in_surfaces.count(&set) == 0)
        for (const int index : indices_of(set, element_numbers))
          if (file.elements[index].type->dimension() == groups.face_dimension())
            groups.add_element(listed ? groups.named(set.name) : groups.spare(set.name),
                               file.elements[index]);
  };
  add_element_sets(true);
  add_node_sets(*this, file, groups);
  add_element_sets(false);
  groups.settle_spares();
}

} // namespace nsfr
