#include "mesh/build/periodic_joiner.h"

#include <algorithm>
#include <limits>
#include <set>
#include <sstream>

#include "mesh/build/face_shape.h"
#include "nsfr/base/point.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

// Without rounding noise, and pointing the positive way.
Point tidy(Point shift) {
  const double length = norm(shift);
  double sign = 0;
  for (double& component : shift) {
    const bool is_noise = std::abs(component) < 1e-5 * length;
    if (sign == 0 && !is_noise)
      sign = component < 0 ? -1 : 1;
    component = is_noise ? 0 : sign * component;
  }
  return shift;
}

} // namespace

Point PeriodicJoiner::translation(const PeriodicSides& sides) const {
  Point shift{};
  for (int d = 0; d < 3; ++d) {
    std::array<long double, 2> mean{};
    for (const int side : {0, 1}) {
      for (const int index : sides.faces[side])
        mean[side] += open_.faces[index].centre[d];
      mean[side] /= std::max<std::size_t>(sides.faces[side].size(), 1);
    }
    shift[d] = static_cast<double>(mean[1] - mean[0]);
  }
  return shift;
}

std::optional<PeriodicJoiner::Match> PeriodicJoiner::find_match(int index,
                                                                const FaceLocator& partners,
                                                                const Point& shift) const {
  const Face face = open_.faces[index].face;
  double distance = tolerance * cells_.shortest_edge(face.cell);
  // The best one, since skewed faces may be far thinner than their shortest edge.
  std::optional<Match> best;
  const int n_possible = cells_.dimension == 3 ? n_orientations : cells_.dimension;
  for (const int candidate : partners.near(open_.faces[index].centre + shift, distance))
    for (int orientation = 0; orientation < n_possible; ++orientation) {
      const Face partner = open_.faces[candidate].face;
      if (candidate == index || !on_opposite_sides(face.number, partner.number, orientation))
        continue;
      if (const double gap = face_mismatch(cells_, face, partner, orientation, shift);
          gap <= distance) {
        distance = gap;
        best = Match{face, partner, orientation, shift};
      }
    }
  return best;
}

Complaint PeriodicJoiner::explain_misfit(const PeriodicSides& sides,
                                         const std::string& cause) const {
  std::array<Point, 2> normals{};
  for (const int side : {0, 1})
    for (const int index : sides.faces[side])
      normals[side] = normals[side] + face_normal(cells_, open_.faces[index].face);
  const double angle = degrees_between(normals[0], -1 * normals[1]);
  const bool alike = sides.faces[0].size() == sides.faces[1].size() &&
                     std::abs(norm(normals[0]) - norm(normals[1])) < 1e-3 * norm(normals[0]);
  if (alike && angle > 0.05) {
    std::ostringstream text;
    text.precision(4);
    text << sides.name << " are a rotational periodic pair, turned by " << angle
         << " degrees, and only translations are supported";
    return {sides.origin, text.str(),
            "Mesh the whole circumference, or give these faces boundary conditions and leave them "
            "out of Mesh/Periodic (set it to none if there is no other pair)"};
  }
  return {sides.origin, sides.name + " cannot be periodic: " + cause,
          "Give both sides the same mesh, with Periodic Curve or Periodic Surface in Gmsh"};
}

std::optional<Complaint> PeriodicJoiner::join(PeriodicSides sides) {
  for (FaceSet& set : sides.faces) {
    const auto is_joined = [&](int index) {
      return links_[open_.faces[index].face.cell][open_.faces[index].face.number].cell >= 0;
    };
    set.erase(std::remove_if(set.begin(), set.end(), is_joined), set.end());
  }
  if (sides.faces[0].size() != sides.faces[1].size())
    return explain_misfit(sides, "they have " + std::to_string(sides.faces[0].size()) + " and " +
                                     std::to_string(sides.faces[1].size()) + " unpaired faces");
  if (sides.faces[0].empty())
    return std::nullopt;

  const Point shift = translation(sides);
  const FaceLocator partners(open_, sides.faces[1]);
  std::vector<Match> matches;
  std::set<std::pair<int, int>> taken;
  double distance = std::numeric_limits<double>::infinity();
  for (const int index : sides.faces[0]) {
    const OpenFace& face = open_.faces[index];
    const std::optional<Match> match = find_match(index, partners, shift);
    if (!match || !taken.emplace(face.face.cell, face.face.number).second ||
        !taken.emplace(match->partner.cell, match->partner.number).second)
      return explain_misfit(sides, "the face of " + cells_.name(face.face.cell) + " at " +
                                       describe(face.centre, cells_.dimension) +
                                       " has no partner of its shape at " +
                                       describe(face.centre + shift, cells_.dimension));
    matches.push_back(*match);
    distance = std::min(distance, tolerance * cells_.shortest_edge(face.face.cell));
  }

  const Point exact_shift = enter_period(shift, distance, matches.size());
  for (Match& match : matches) {
    link_faces(match.face, match.partner, match.orientation, true, links_);
    match.shift = exact_shift;
    matches_.push_back(match);
  }
  return std::nullopt;
}

// A node where pairs meet can satisfy them all only if their translations agree exactly. So one
// that is nearly an earlier one, or (around a hexagon) the sum of two, is made just that.
Point PeriodicJoiner::enter_period(const Point& shift, double distance, std::size_t n_faces) {
  std::vector<Point> known;
  for (Period& period : periods_)
    for (const double sign : {1, -1}) {
      known.push_back(sign * period.shift);
      if (norm(known.back() - shift) <= distance) {
        period.n_faces += n_faces;
        return known.back();
      }
    }
  known.resize(std::min<std::size_t>(known.size(), 14)); // no cell that tiles space has more sides
  periods_.push_back({shift, n_faces});
  for (double& component : periods_.back().shift)
    if (std::abs(component) < 1e-3 * distance)
      component = 0; // rounding should not skew a period that lies along an axis
  for (std::size_t a = 0; a < known.size(); ++a)
    for (std::size_t b = 0; b < a; ++b)
      if (norm(known[a] + known[b] - shift) <= distance)
        periods_.back().shift = known[a] + known[b];
  return periods_.back().shift;
}

void PeriodicJoiner::snap_nodes(std::vector<Complaint>& notices) {
  std::multimap<int, std::pair<int, Point>> images;
  const Match* worst = nullptr;
  double worst_fraction = 1e-4; // less than this is not worth a notice
  for (const Match& match : matches_) {
    const std::vector<int> ours = face_nodes(cells_, match.face);
    const std::vector<int> theirs = face_nodes(cells_, match.partner);
    for (int node = 0; node < static_cast<int>(ours.size()); ++node) {
      const int partner =
          theirs[neighbour_face_node(cells_.dimension, cells_.order + 1, match.orientation, node)];
      images.insert({ours[node], {partner, match.shift}});
      images.insert({partner, {ours[node], -1 * match.shift}});
    }
    const double fraction =
        face_mismatch(cells_, match.face, match.partner, match.orientation, match.shift) /
        cells_.shortest_edge(match.face.cell);
    if (fraction > worst_fraction)
      std::tie(worst, worst_fraction) = std::pair(&match, fraction);
  }

  // The first node of each family of images stays, and places the others.
  std::vector<bool> placed(cells_.nodes.size());
  for (const auto& entry : images) {
    std::vector<int> to_visit(placed[entry.first] ? 0 : 1, entry.first);
    placed[entry.first] = true;
    while (!to_visit.empty()) {
      const int node = to_visit.back();
      to_visit.pop_back();
      for (auto [image, end] = images.equal_range(node); image != end; ++image)
        if (const auto& [partner, shift] = image->second; !placed[partner]) {
          cells_.nodes[partner] = cells_.nodes[node] + shift;
          placed[partner] = true;
          to_visit.push_back(partner);
        }
    }
  }

  if (worst != nullptr) {
    std::ostringstream cause;
    cause.precision(2);
    cause << "periodic nodes were moved to match their partners, by up to " << 100 * worst_fraction
          << "% of the cell's size in " << cells_.name_and_place(worst->face.cell);
    notices.push_back({cells_.origin(worst->face.cell), cause.str(),
                       "Save the mesh with more digits, or make it periodic in Gmsh"});
  }
}

std::vector<Point> PeriodicJoiner::translations() const {
  std::vector<Point> shifts;
  shifts.reserve(periods_.size());
  for (const Period& period : periods_)
    shifts.push_back(period.shift);
  return shifts;
}

std::vector<std::string> PeriodicJoiner::describe_pairs() const {
  std::map<Point, std::size_t, std::greater<>> sorted;
  for (const Period& period : periods_)
    sorted[tidy(period.shift)] += period.n_faces;
  std::vector<std::string> pairs;
  pairs.reserve(sorted.size());
  for (const auto& [shift, n_faces] : sorted)
    pairs.push_back(counted(n_faces, "face") + " by " + describe(shift, cells_.dimension));
  return pairs;
}

} // namespace nsfr
