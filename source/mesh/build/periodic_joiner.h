// Joins sets of open faces that are translations of each other.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mesh/build/open_faces.h"

namespace nsfr {

/// Two sets of faces that are meant to be periodic.
struct PeriodicSides {
  std::string name; ///< "the boundaries 'a' and 'b'"
  Origin origin;
  std::array<FaceSet, 2> faces;
};

class PeriodicJoiner {
public:
  /// How far partner nodes may be from a translation, as a fraction of the cell's shortest edge.
  static constexpr double tolerance = 1e-2;

  PeriodicJoiner(const OpenFaces& open, CurvedCells& cells, std::vector<CellLinks>& links)
      : open_(open), cells_(cells), links_(links) {}

  /// From the first side to the second, if they are translations of each other.
  Point translation(const PeriodicSides& sides) const;
  /// Joins those of the faces that are still open. If they do not fit, joins none and says why.
  std::optional<Complaint> join(PeriodicSides sides);
  /// Moves partner nodes to be exact translations, since a file's coordinates are rounded.
  void snap_nodes(std::vector<Complaint>& notices);

  /// One for each translation that has been used.
  std::vector<std::string> describe_pairs() const;
  std::vector<Point> translations() const;

private:
  struct Match {
    Face face;
    Face partner;
    int orientation = 0;
    Point shift{};
  };
  struct Period {
    Point shift{};
    std::size_t n_faces = 0;
  };

  std::optional<Match> find_match(int index, const FaceLocator& partners, const Point& shift) const;
  Complaint explain_misfit(const PeriodicSides& sides, const std::string& cause) const;
  Point enter_period(const Point& shift, double distance, std::size_t n_faces);

  const OpenFaces& open_;
  CurvedCells& cells_;
  std::vector<CellLinks>& links_;
  std::vector<Match> matches_;
  std::vector<Period> periods_;
};

} // namespace nsfr
