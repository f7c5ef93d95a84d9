#include "mesh/build/open_faces.h"

#include <algorithm>
#include <set>

#include "mesh/build/idle_groups.h"
#include "nsfr/base/point.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

FaceKey key_in_file(const CurvedCells& cells, Face face) {
  const std::array<int, 4> corners = face_corners(cells, face);
  for (const int corner : corners)
    if (const auto whole = cells.split_faces.find(corner); whole != cells.split_faces.end())
      return whole->second;
  return make_face_key(corners.data(), 4);
}

void apply_tags(const MeshFile& file, int face_dimension, std::vector<OpenFace>& faces) {
  std::multimap<FaceKey, OpenFace*> by_key;
  for (OpenFace& face : faces)
    by_key.emplace(face.key, &face);
  for (const MeshElement& element : file.elements) {
    if (element.type->dimension() != face_dimension)
      continue;
    const auto [first, last] = by_key.equal_range(file.key_of(element));
    for (auto entry = first; entry != last; ++entry)
      entry->second->entity = element.entity;
    for (const int tag : file.tags_of(element))
      for (auto entry = first; entry != last; ++entry)
        if (std::vector<int>& tags = entry->second->tags;
            std::find(tags.begin(), tags.end(), tag) == tags.end())
          tags.push_back(tag);
  }
}

} // namespace

int OpenFaces::owner(const OpenFace& face) const {
  return *std::min_element(face.tags.begin(), face.tags.end(), [&](int a, int b) {
    return std::pair(groups.at(a).faces.size(), a) < std::pair(groups.at(b).faces.size(), b);
  });
}

const OpenFaces::Group* OpenFaces::find_group(const std::string& name) const {
  for (const auto& [tag, group] : groups)
    if (group.name == name)
      return &group;
  for (const auto& [tag, group] : groups)
    if (same_name(group.name, name) || std::to_string(tag) == name)
      return &group;
  return nullptr;
}

std::string OpenFaces::list_groups() const {
  std::vector<std::string> names;
  names.reserve(groups.size());
  for (const auto& [tag, group] : groups)
    names.push_back(group.name);
  return list_names(names);
}

OpenFaces find_open_faces(const MeshFile& file, const CurvedCells& cells,
                          const std::vector<CellLinks>& links, std::vector<Complaint>& notices) {
  OpenFaces open;
  for (int cell = 0; cell < cells.size(); ++cell)
    for (int number = 0; number < 2 * cells.dimension; ++number)
      if (const Face face{cell, number}; links[cell][number].cell < 0)
        open.faces.push_back({face, key_in_file(cells, face), face_centre(cells, face), -1, {}});

  const int face_dimension = cells.dimension - 1;
  apply_tags(file, face_dimension, open.faces);
  for (int index = 0; index < static_cast<int>(open.faces.size()); ++index) {
    std::vector<int>& tags = open.faces[index].tags;
    open.faces[index].is_tagged = !tags.empty() && file.spare_groups.count(tags[0]) == 0;
    if (tags.empty())
      tags.push_back(-1);
    for (const int tag : tags)
      open.groups[tag].faces.push_back(index);
  }
  for (auto& [tag, group] : open.groups)
    group.name = file.group_name(face_dimension, tag);
  open.idle_groups = find_idle_groups(file, cells, open, notices);
  return open;
}

std::vector<Boundary> assign_boundaries(const OpenFaces& open, const std::string& file,
                                        std::vector<CellLinks>& links,
                                        std::vector<Complaint>& notices) {
  std::map<std::pair<int, std::set<int>>, std::vector<Face>> faces_of_tags;
  std::set<std::pair<int, int>> overlaps;
  for (const OpenFace& face : open.faces) {
    if (links[face.face.cell][face.face.number].cell >= 0)
      continue;
    const int chosen = open.owner(face);
    std::set<int> others(face.tags.begin(), face.tags.end());
    others.erase(chosen);
    faces_of_tags[{chosen, others}].push_back(face.face);
    for (const int other : others)
      overlaps.emplace(chosen, other);
  }
  for (const auto& [chosen, other] : overlaps)
    notices.push_back({{file, 0, ""},
                       "the faces that are in both '" + open.groups.at(chosen).name + "' and '" +
                           open.groups.at(other).name + "' count as '" +
                           open.groups.at(chosen).name + "' in the Boundary subsections",
                       "Output/Forces counts them for both"});

  std::vector<Boundary> boundaries;
  for (const auto& [tags, faces] : faces_of_tags) {
    for (const Face& face : faces)
      links[face.cell][face.number].boundary = static_cast<int>(boundaries.size());
    boundaries.push_back({open.groups.at(tags.first).name, tags.first, faces.size()});
    for (const int other : tags.second)
      boundaries.back().also_in.push_back({open.groups.at(other).name, other});
  }
  return boundaries;
}

FaceLocator::FaceLocator(const OpenFaces& open, const FaceSet& set) : open_(open) {
  for (const int index : set)
    by_height_.emplace_back(dot(open.faces[index].centre, oblique), index);
  std::sort(by_height_.begin(), by_height_.end());
}

FaceSet FaceLocator::near(const Point& centre, double distance) const {
  const double height = dot(centre, oblique);
  FaceSet found;
  for (auto entry =
           std::lower_bound(by_height_.begin(), by_height_.end(), std::pair(height - distance, 0));
       entry != by_height_.end() && entry->first <= height + distance; ++entry)
    if (norm(open_.faces[entry->second].centre - centre) <= distance)
      found.push_back(entry->second);
  return found;
}

} // namespace nsfr
