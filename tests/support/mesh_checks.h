// What must hold for any mesh, checked from its points alone.
#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "nsfr/base/point.h"
#include "nsfr/mesh/forest/mesh.h"
#include "nsfr/operators/polynomials.h"
#include "support/case_text.h"

namespace nsfr {

using Sizes = std::map<std::string, std::uint64_t>;

/// The settings are keys of the Mesh section. Throws their faults.
inline MeshSettings mesh_settings_from(Settings settings, std::optional<int> dimension = {},
                                       std::string* warnings = nullptr) {
  for (std::string& setting : settings)
    setting.insert(0, "Mesh/");
  Parameters parameters = parameters_from(settings);
  MeshSettings result = read_mesh_settings(parameters, dimension);
  parameters.finish();
  if (warnings != nullptr)
    *warnings = input_error(parameters.warnings()).what();
  return result;
}

inline std::unique_ptr<Mesh> mesh_from(const Settings& settings,
                                       std::optional<int> dimension = {}) {
  return make_mesh(mesh_settings_from(settings, dimension), {}, Communicator(MPI_COMM_WORLD));
}

inline std::string mesh_error(const Settings& settings, std::optional<int> dimension = {}) {
  return error_message([&] { mesh_from(settings, dimension); });
}

inline Sizes boundary_sizes(const Mesh& mesh) {
  Sizes sizes;
  for (const Boundary& boundary : mesh.boundaries())
    sizes[boundary.name] = boundary.n_faces;
  return sizes;
}

/// Exact for cells of order up to n - 1 in 2D, and 2n/3 in 3D. Expects positive Jacobians.
inline double mesh_volume(const Mesh& mesh, int n = 3) {
  const QuadratureRule rule = quadrature_rule(Quadrature::gauss, n);
  const Matrix slopes = lagrange_derivatives(rule.nodes, rule.nodes);
  double volume = 0;
  int n_inverted = 0;
  for (const Cell& cell : mesh.cells()) {
    const std::vector<Point> points = mesh.settings().points(cell.id, rule.nodes);
    for (int node = 0; node < static_cast<int>(points.size()); ++node) {
      std::array<Point, 3> tangents{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
      for (int d = 0, stride = 1; d < mesh.dimension(); ++d, stride *= n) {
        const int i = node / stride % n;
        tangents[d] = {};
        for (int j = 0; j < n; ++j)
          tangents[d] = tangents[d] + rule.weights[i] * slopes(i, j) *
                                          (points[node + (j - i) * stride] - points[node]);
      }
      const double part = dot(tangents[0], cross(tangents[1], tangents[2]));
      n_inverted += part > 0 ? 0 : 1;
      volume += part;
    }
  }
  EXPECT_EQ(n_inverted, 0);
  return mesh.communicator().sum(volume);
}

/// The largest `measure(gap, first_gap)` of any face node, where a gap leads to the neighbour's
/// node.
template <typename Measure>
double worst_gap(const Mesh& mesh, const Measure& measure) {
  const std::vector<double> nodes{-1, -0.3, 0.3, 1};
  const int dimension = mesh.dimension();
  double worst = 0;
  for (const Cell& cell : mesh.cells()) {
    const std::vector<Point> ours = mesh.settings().points(cell.id, nodes);
    for (int face = 0; face < 2 * dimension; ++face) {
      const Neighbour& other = cell.neighbours[face];
      if (other.boundary >= 0)
        continue;
      const std::vector<Point> theirs = mesh.settings().points(other.cell, nodes);
      const std::vector<int> our_face = nodes_of_face(dimension, 4, face);
      const std::vector<int> their_face = nodes_of_face(dimension, 4, other.face);
      const auto gap = [&](int node) {
        return theirs[their_face[neighbour_face_node(dimension, 4, other.orientation, node)]] -
               ours[our_face[node]];
      };
      for (int node = 0; node < static_cast<int>(our_face.size()); ++node)
        worst = std::max(worst, measure(gap(node), gap(0)));
    }
  }
  return mesh.communicator().max(worst);
}

/// The furthest that a face node is from its neighbour's, but for whole periods in each direction.
inline double widest_gap(const Mesh& mesh, const Point& periods = {}) {
  return worst_gap(mesh, [&](Point gap, const Point& /*first_gap*/) {
    for (int d = 0; d < 3; ++d)
      gap[d] = periods[d] > 0 ? std::remainder(gap[d], periods[d]) : gap[d];
    return norm(gap);
  });
}

/// The furthest that a face is from being a translation of its neighbour's.
inline double worst_misfit(const Mesh& mesh) {
  return worst_gap(mesh,
                   [](const Point& gap, const Point& first_gap) { return norm(gap - first_gap); });
}

/// Every cell has one owner, which its neighbours know; links go both ways; boundaries add up.
inline void expect_consistent_links(const Mesh& mesh) {
  const Communicator& communicator = mesh.communicator();
  const int n_faces = 2 * mesh.dimension();
  std::vector<double> owners(mesh.n_cells()), n_owners(mesh.n_cells());
  std::vector<double> partners(mesh.n_cells() * n_faces), sizes(mesh.boundaries().size());
  for (const Cell& cell : mesh.cells()) {
    owners.at(cell.id) = communicator.rank();
    n_owners[cell.id] += 1;
    for (int face = 0; face < n_faces; ++face)
      if (const Neighbour& other = cell.neighbours[face]; other.boundary >= 0)
        sizes.at(other.boundary) += 1;
      else
        partners[cell.id * n_faces + face] = static_cast<double>(other.cell * n_faces + other.face);
  }
  for (std::vector<double>* table : {&owners, &n_owners, &partners, &sizes})
    communicator.sum(*table);

  EXPECT_EQ(std::count(n_owners.begin(), n_owners.end(), 1.), std::ptrdiff_t(mesh.n_cells()));
  for (std::size_t b = 0; b < sizes.size(); ++b)
    EXPECT_EQ(sizes[b], mesh.boundaries()[b].n_faces);
  int n_wrong = 0;
  for (const Cell& cell : mesh.cells())
    for (int face = 0; face < n_faces; ++face)
      if (const Neighbour& other = cell.neighbours[face]; other.boundary < 0)
        n_wrong += other.rank != owners.at(other.cell) ||
                   partners[other.cell * n_faces + other.face] != cell.id * n_faces + face;
  EXPECT_EQ(n_wrong, 0);
}

} // namespace nsfr
