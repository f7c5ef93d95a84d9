#include "mesh/build/seams.h"

#include <algorithm>
#include <sstream>

#include "mesh/build/contact_search.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

const std::string how_to_join =
    "Blocks must share their nodes where they meet: in Gmsh, build both on the same curve or "
    "surface, or join them with Coherence or BooleanFragments";

// For each cell, the first of all those that the flow can reach from it.
std::vector<int> connected_parts(const std::vector<CellLinks>& links) {
  std::vector<int> parts(links.size(), -1);
  for (int first = 0; first < static_cast<int>(links.size()); ++first) {
    if (parts[first] >= 0)
      continue;
    parts[first] = first;
    for (std::vector<int> to_visit{first}; !to_visit.empty();) {
      const int cell = to_visit.back();
      to_visit.pop_back();
      for (const FaceLink& link : links[cell])
        if (link.cell >= 0 && parts[link.cell] < 0) {
          parts[link.cell] = first;
          to_visit.push_back(link.cell);
        }
    }
  }
  return parts;
}

struct Seam {
  const CurvedCells& cells;
  const OpenFaces& open;
  const Contact& contact;

  const OpenFace& face(int side) const { return open.faces[contact.faces[side]]; }
  int cell(int side) const { return face(side).face.cell; }
  bool is_named() const { return face(0).is_tagged && face(1).is_tagged; }

  std::string boundaries() const {
    const std::string first = cite(open.groups.at(open.owner(face(0))).name);
    const std::string second = cite(open.groups.at(open.owner(face(1))).name);
    return first == second ? "the boundary " + first : "the boundaries " + first + " and " + second;
  }

  Complaint complaint(const std::string& manner, const std::string& remedy) const {
    std::ostringstream cause;
    cause.precision(2);
    cause << cells.name(cell(0)) << " and " << cells.name(cell(1)) << " meet at "
          << describe(contact.place, cells.dimension);
    if (contact.gap != 0)
      cause << (contact.gap < 0 ? ", where they overlap by " : ", across a gap of ")
            << std::abs(contact.gap) << ",";
    return {cells.origin(cell(0)), cause.str() + " " + manner, remedy};
  }
};

} // namespace

void check_seams(const CurvedCells& cells, const std::vector<CellLinks>& links,
                 const OpenFaces& open, std::vector<Complaint>& notices) {
  const Contacts contacts = find_contacts(cells, links, open);
  if (const std::optional<Overlap>& overlap = contacts.overlap)
    throw InputFault(
        cells.origin(overlap->cells[0]),
        cells.name(overlap->cells[0]) + " and " + cells.name(overlap->cells[1]) +
            " overlap: both cover the point " + describe(overlap->place, cells.dimension),
        "Mesh each region once, and cut a block out of any that it lies in. " + how_to_join);
  if (contacts.pairs.empty())
    return;

  const std::vector<int> parts = connected_parts(links);
  const std::string if_wall = ". For a wall without thickness, put both sides in physical groups";
  std::optional<Complaint> unmatched;
  std::optional<Complaint> unjoined;
  for (const Contact& contact : contacts.pairs) {
    const Seam seam{cells, open, contact};
    if (!contact.matching && contact.touching && !seam.is_named())
      throw InputFault(seam.complaint(
          "without matching faces (hanging nodes), so no flow could pass between them",
          how_to_join + if_wall));
    if (!contact.matching && !unmatched)
      unmatched =
          seam.complaint("without matching faces, so no flow passes between them: they end in " +
                             seam.boundaries(),
                         "Ignore this if a thin wall is meant. " + how_to_join);
    // Named on both sides, with a way round it, is how a thin plate is meshed.
    const bool is_plate = seam.is_named() && parts[seam.cell(0)] == parts[seam.cell(1)];
    if (contact.matching && !is_plate && !unjoined)
      unjoined = seam.complaint(
          "in a face, without sharing its nodes, so no flow passes between them: they end in " +
              seam.boundaries(),
          "If they should be joined, use Coherence Mesh in Gmsh" +
              (seam.is_named() ? "" : if_wall));
  }
  if (unmatched || unjoined)
    notices.push_back(unmatched ? *unmatched : *unjoined);
}

} // namespace nsfr
