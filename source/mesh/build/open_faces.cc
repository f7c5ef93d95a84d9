#include "mesh/build/open_faces.h"

#include <algorithm>
#include <set>

#include "nsfr/base/point.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

// Just under unit length, and normal to no plane that a boundary is likely to lie in.
constexpr Point oblique{0.7548776, 0.5698402, 0.3247179};

FaceKey key_in_file(const CurvedCells& cells, Face face) {
  const std::array<int, 4> corners = face_corners(cells, face);
  for (const int corner : corners)
    if (const auto edge = cells.split_edges.find(corner); edge != cells.split_edges.end())
      return make_face_key(edge->second.data(), 2);
  return make_face_key(corners.data(), 4);
}

std::string group_name(const GmshFile& file, int dimension, int tag) {
  const auto entry = file.physical_names.find({dimension, tag});
  if (entry != file.physical_names.end())
    return entry->second;
  return tag < 0 ? "untagged" : std::to_string(tag);
}

// Gives the number of each group's elements that are no open face.
std::map<int, std::size_t> apply_tags(const GmshFile& file, int face_dimension,
                                      std::vector<OpenFace>& faces) {
  std::multimap<FaceKey, OpenFace*> by_key;
  for (OpenFace& face : faces)
    by_key.emplace(face.key, &face);
  std::map<int, std::size_t> n_elsewhere;
  for (const GmshElement& element : file.elements) {
    if (element.type->dimension() != face_dimension)
      continue;
    const auto [first, last] =
        by_key.equal_range(make_face_key(file.nodes_of(element), element.type->n_corners()));
    for (auto entry = first; entry != last; ++entry)
      entry->second->entity = element.entity;
    for (const int tag : file.physical_tags(element)) {
      if (first == last)
        ++n_elsewhere[tag];
      for (auto entry = first; entry != last; ++entry)
        if (std::vector<int>& tags = entry->second->tags;
            std::find(tags.begin(), tags.end(), tag) == tags.end())
          tags.push_back(tag);
    }
  }
  return n_elsewhere;
}

// Two named sides in one place are a thin wall, but two untagged ones are most likely a mistake.
void notice_cracks(const OpenFaces& open, const CurvedCells& cells,
                   std::vector<Complaint>& notices) {
  const auto untagged = open.groups.find(-1);
  if (untagged == open.groups.end())
    return;
  const FaceLocator locator(open, untagged->second.faces);
  for (const int index : untagged->second.faces) {
    const OpenFace& face = open.faces[index];
    if (locator.near(face.centre, 1e-3 * cells.shortest_edge(face.face.cell)).size() > 1) {
      notices.push_back({cells.origin(face.face.cell),
                         cells.name(face.face.cell) + " touches another cell at " +
                             describe(face.centre, cells.dimension) +
                             " without sharing its nodes, so the face between them is a boundary",
                         "If they should be joined, use Coherence Mesh in Gmsh"});
      return;
    }
  }
}

} // namespace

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

OpenFaces find_open_faces(const GmshFile& file, const CurvedCells& cells,
                          const std::vector<CellLinks>& links, std::vector<Complaint>& notices) {
  OpenFaces open;
  for (int cell = 0; cell < cells.size(); ++cell)
    for (int number = 0; number < 2 * cells.dimension; ++number)
      if (const Face face{cell, number}; links[cell][number].cell < 0)
        open.faces.push_back({face, key_in_file(cells, face), face_centre(cells, face), -1, {}});

  const int face_dimension = cells.dimension - 1;
  for (const auto& [tag, count] : apply_tags(file, face_dimension, open.faces))
    notices.push_back({{file.path, 0, ""},
                       std::to_string(count) + " of the faces in the group '" +
                           group_name(file, face_dimension, tag) +
                           "' are not on the mesh's boundary, and are passed over",
                       "For a thin wall, part the two sides with Gmsh's Crack plugin"});

  for (int index = 0; index < static_cast<int>(open.faces.size()); ++index) {
    std::vector<int>& tags = open.faces[index].tags;
    if (tags.empty())
      tags.push_back(-1);
    for (const int tag : tags)
      open.groups[tag].faces.push_back(index);
  }
  for (auto& [tag, group] : open.groups)
    group.name = group_name(file, face_dimension, tag);
  notice_cracks(open, cells, notices);
  return open;
}

std::vector<Boundary> assign_boundaries(const OpenFaces& open, const std::string& file,
                                        std::vector<CellLinks>& links,
                                        std::vector<Complaint>& notices) {
  // A face in several groups goes to the smallest, as that is the most particular.
  const auto is_smaller = [&](int a, int b) {
    return std::pair(open.groups.at(a).faces.size(), a) <
           std::pair(open.groups.at(b).faces.size(), b);
  };
  std::map<int, std::vector<Face>> faces_of_tag;
  std::set<std::pair<int, int>> overlaps;
  for (const OpenFace& face : open.faces) {
    if (links[face.face.cell][face.face.number].cell >= 0)
      continue;
    const int chosen = *std::min_element(face.tags.begin(), face.tags.end(), is_smaller);
    faces_of_tag[chosen].push_back(face.face);
    for (const int tag : face.tags)
      if (tag != chosen)
        overlaps.emplace(chosen, tag);
  }
  for (const auto& [chosen, other] : overlaps)
    notices.push_back({{file, 0, ""},
                       "the faces that are in both '" + open.groups.at(chosen).name + "' and '" +
                           open.groups.at(other).name + "' count as '" +
                           open.groups.at(chosen).name + "' only",
                       "Put each face in one physical group"});

  std::vector<Boundary> boundaries;
  for (const auto& [tag, faces] : faces_of_tag) {
    for (const Face& face : faces)
      links[face.cell][face.number].boundary = static_cast<int>(boundaries.size());
    boundaries.push_back({open.groups.at(tag).name, tag, faces.size()});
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
