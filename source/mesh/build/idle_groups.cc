#include "mesh/build/idle_groups.h"

#include <algorithm>
#include <set>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

const std::array<std::string, 4> group_kinds{"Physical Point", "Physical Curve", "Physical Surface",
                                             "Physical Volume"};

struct StrayFaces {
  std::size_t count = 0;
  bool on_cells = true; ///< if not, some are no face of any cell
};

// By physical tag, the file's faces that are not on the boundary.
std::map<int, StrayFaces> stray_faces(const MeshFile& file, const CurvedCells& cells,
                                      const OpenFaces& open) {
  std::vector<FaceKey> open_keys;
  open_keys.reserve(open.faces.size());
  for (const OpenFace& face : open.faces)
    open_keys.push_back(face.key);
  std::sort(open_keys.begin(), open_keys.end());
  std::vector<bool> in_cell(cells.nodes.size());
  for (const int node : cells.cell_nodes)
    in_cell[node] = true;

  std::map<int, StrayFaces> strays;
  for (const MeshElement& element : file.elements) {
    if (element.type->dimension() != cells.dimension - 1)
      continue;
    const int* corners = file.nodes_of(element);
    const int n_corners = element.type->n_corners();
    if (std::binary_search(open_keys.begin(), open_keys.end(), file.key_of(element)))
      continue;
    for (const int tag : file.tags_of(element)) {
      ++strays[tag].count;
      if (!std::all_of(corners, corners + n_corners, [&](int node) { return in_cell[node]; }))
        strays[tag].on_cells = false;
    }
  }
  return strays;
}

void add_stray_groups(const MeshFile& file, const CurvedCells& cells, const OpenFaces& open,
                      std::vector<IdleGroup>& idle, std::vector<Complaint>& notices) {
  for (const auto& [tag, strays] : stray_faces(file, cells, open)) {
    const std::string name = file.group_name(cells.dimension - 1, tag);
    const std::string where =
        strays.on_cells ? "inside the mesh, with a cell on each side" : "on no cell of the mesh";
    const std::string remedy =
        strays.on_cells ? "For a thin wall, part the two sides with Gmsh's Crack plugin"
                        : "Save the cells that they bound. For a thin wall, embed them (Curve In "
                          "Surface, Surface In Volume) and part the sides with Gmsh's Crack plugin";
    notices.push_back({{file.path, 0, ""},
                       std::to_string(strays.count) + " of the faces in the group " + cite(name) +
                           " lie " + where +
                           ", so they are passed over and no condition holds there",
                       remedy});
    if (open.groups.count(tag) == 0)
      idle.push_back({{name, tag}, "the faces of that group lie " + where, remedy});
  }
}

void add_covered_groups(const OpenFaces& open, std::vector<IdleGroup>& idle) {
  for (const auto& [tag, group] : open.groups) {
    std::set<int> owners;
    for (const int face : group.faces)
      owners.insert(open.owner(open.faces[face]));
    if (owners.count(tag) > 0)
      continue;
    std::vector<std::string> names;
    names.reserve(owners.size());
    for (const int owner : owners)
      names.push_back(cite(open.groups.at(owner).name));
    idle.push_back(
        {{group.name, tag},
         "each face of that group counts for another that it is in: " + list_names(names),
         "Give the conditions for those"});
  }
}

void add_empty_groups(const MeshFile& file, int face_dimension, const OpenFaces& open,
                      std::vector<IdleGroup>& idle, std::vector<Complaint>& notices) {
  const bool saved_all = file.groups_cleared;
  const std::string cause =
      saved_all ? "every element of the file has the physical tag 0, as in format 2.2 with "
                  "Mesh.SaveAll (-save_all)"
                : "the file has the name but no elements for it";
  const std::string remedy =
      saved_all ? "Save the mesh in format 4.1, or without Mesh.SaveAll and with a " +
                      group_kinds[face_dimension + 1] + " for the cells"
                : "Check the numbers in that " +
                      (file.format == MeshFormat::gmsh ? group_kinds[face_dimension] : "group");
  std::set<int> strays;
  for (const IdleGroup& group : idle)
    strays.insert(group.group.tag);
  std::vector<std::string> names;
  for (const auto& [key, name] : file.group_names)
    if (key.first == face_dimension &&
        open.groups.count(key.second) + strays.count(key.second) == 0) {
      idle.push_back({{name, key.second}, cause, remedy});
      names.push_back(cite(name));
    }
  if (!names.empty())
    notices.push_back(
        {{file.path, 0, ""}, "no face is in " + list_names(names) + ": " + cause, remedy});
  else if (saved_all) // groups that had only numbers have left no trace
    idle.push_back({{"", -1},
                    "no element is in a group. Either the geometry has none, or they were lost to "
                    "Mesh.SaveAll (-save_all) in format 2.2",
                    "Name the boundary in a " + group_kinds[face_dimension] +
                        " and save in format 4.1, or use its present name, 'untagged'"});
}

} // namespace

std::vector<IdleGroup> find_idle_groups(const MeshFile& file, const CurvedCells& cells,
                                        const OpenFaces& open, std::vector<Complaint>& notices) {
  const int face_dimension = cells.dimension - 1;
  std::vector<IdleGroup> idle;
  add_stray_groups(file, cells, open, idle, notices);
  add_covered_groups(open, idle);
  add_empty_groups(file, face_dimension, open, idle, notices);
  for (const auto& [key, name] : file.group_names)
    if (key.first != face_dimension && open.find_group(name) == nullptr)
      idle.push_back({{name, -1},
                      "that group is a " + group_kinds[key.first],
                      "A boundary of this mesh is a " + group_kinds[face_dimension] + ". It has " +
                          open.list_groups()});
  return idle;
}

std::optional<Complaint> explain_idle_group(const std::vector<IdleGroup>& groups,
                                            const std::string& name, const Origin& origin) {
  for (const auto& [group, cause, remedy] : groups)
    if (group.name.empty() || same_name(group.name, name) ||
        (group.tag >= 0 && std::to_string(group.tag) == name))
      return Complaint{origin, "the mesh has no boundary " + cite(name) + ": " + cause, remedy};
  return std::nullopt;
}

} // namespace nsfr
