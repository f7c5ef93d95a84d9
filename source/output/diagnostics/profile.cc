#include "output/diagnostics/profile.h"

#include <algorithm>
#include <numeric>

#include "nsfr/base/gather.h"
#include "nsfr/base/text.h"
#include "nsfr/mesh/forest/cell_map.h"
#include "nsfr/output/files/csv.h"

namespace nsfr {
namespace {

double tolerance_along(int axis, const Mesh& mesh) {
  std::vector<double> reach{-HUGE_VAL, -HUGE_VAL}; // downwards and upwards
  for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell)
    for (const Point& place : mesh.shape(cell)) {
      reach[0] = std::max(reach[0], -place[axis]);
      reach[1] = std::max(reach[1], place[axis]);
    }
  mesh.communicator().max(reach);
  // A mesh generator's noise, and rounding far from the origin.
  return 1e-9 * (reach[0] + reach[1]) + 1e-14 * std::max(reach[0], reach[1]);
}

void sort_and_merge(std::vector<double>& values, double tolerance) {
  std::sort(values.begin(), values.end());
  const auto are_one = [tolerance](double a, double b) { return b - a <= tolerance; };
  values.erase(std::unique(values.begin(), values.end(), are_one), values.end());
}

double value_at(const std::vector<double>& nodes, const std::vector<double>& values, double xi) {
  const Matrix basis = lagrange_values(nodes, {xi});
  return std::inner_product(values.begin(), values.end(), basis.data(), 0.);
}

std::vector<std::string> columns_of(int axis, const std::vector<Field>& fields, int dimension) {
  std::vector<std::string> names{std::string(1, "xyz"[axis])};
  for (const Field& field : fields)
    if (field.is_vector)
      names = variable_names(names, field.name, dimension);
    else
      names.push_back(field.name);
  return names;
}

} // namespace

Profile::Profile(const NodalSpace& space, int axis, const Origin& origin)
    : space_(space),
      axis_(axis),
      lobatto_nodes_(
          quadrature_rule(Quadrature::lobatto, space.problem().scheme.line.n_nodes()).nodes),
      tolerance_(tolerance_along(axis, space.mesh())) {
  const Mesh& mesh = space.mesh();
  mesh.communicator().fail_together([&] {
    for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell) {
      std::optional<Layer> layer = layer_of(cell);
      if (!layer)
        throw input_error(origin,
                          "the nodes of the cell at " +
                              describe(CellMap(mesh, cell).middle(), mesh.dimension()) +
                              " do not lie in planes of constant " + "xyz"[axis],
                          "Choose another axis, or take the averages from the VTU files");
      layers_.push_back(std::move(*layer));
    }
  });
  find_stations();
}

std::optional<Profile::Layer> Profile::layer_of(int cell) const {
  const std::vector<Point> places = space_.mesh().shape(cell);
  const int n = static_cast<int>(lobatto_nodes_.size());
  for (int direction = 0; direction < space_.mesh().dimension(); ++direction) {
    const std::size_t stride = power(n, direction);
    Layer layer{direction, std::vector<double>(n)};
    for (int i = 0; i < n; ++i)
      layer.coordinates[i] = places[i * stride][axis_];
    bool is_plane = true;
    for (std::size_t node = 0; node < places.size(); ++node)
      is_plane = is_plane &&
                 std::abs(places[node][axis_] - layer.coordinates[node / stride % n]) <= tolerance_;
    if (is_plane)
      return layer;
  }
  return std::nullopt;
}

void Profile::find_stations() {
  const std::vector<double> nodes = space_.problem().scheme.line.state_rule().nodes;
  for (const Layer& layer : layers_)
    for (const double xi : nodes)
      stations_.push_back(value_at(lobatto_nodes_, layer.coordinates, xi));
  sort_and_merge(stations_, tolerance_);
  stations_ = gather_on_all(stations_, space_.mesh().communicator()).values;
  sort_and_merge(stations_, tolerance_);
}

double Profile::reference_of(const Layer& layer, double coordinate) const {
  const bool rises = layer.coordinates.front() < layer.coordinates.back();
  double xi = 0;
  for (int bit = 1; bit < 53; ++bit) {
    const bool is_short = value_at(lobatto_nodes_, layer.coordinates, xi) < coordinate;
    xi += std::ldexp(is_short == rises ? 1. : -1., -bit);
  }
  return xi;
}

template <typename Work>
void Profile::for_each_point(const CellFields::Group& fields, const Work& work) const {
  const Mesh& mesh = space_.mesh();
  const LineScheme& line = space_.problem().scheme.line;
  const QuadratureRule rule = line.state_rule();
  const LobattoTable table(line.degree, rule.nodes);
  const std::vector<double> weights = tensor_weights(rule.weights, mesh.dimension() - 1);
  const Matrix identity = Matrix::identity(line.n_nodes());
  for (int cell = 0; cell < static_cast<int>(layers_.size()); ++cell) {
    const Layer& layer = layers_[cell];
    const CellMap map(mesh, cell);
    const std::vector<double> values = fields.values_of(cell);
    const int count = static_cast<int>(values.size() / weights.size()) / line.n_nodes();
    const auto [low, high] = std::minmax(layer.coordinates.front(), layer.coordinates.back());
    for (auto station = std::lower_bound(stations_.begin(), stations_.end(), low - tolerance_);
         station != stations_.end() && *station <= high + tolerance_; ++station) {
      const double xi = reference_of(layer, *station);
      const Matrix basis = lagrange_values(rule.nodes, {xi});
      std::vector<const Matrix*> matrices(mesh.dimension(), &identity);
      matrices[layer.direction] = &basis;
      const std::vector<double> plane = apply_tensor(matrices, count, values);
      const std::vector<Tangents> tangents =
          map.face_tangents(table, layer.direction, LobattoTable(line.degree, {xi}));
      const std::size_t below = 2 * (station - stations_.begin());
      for (std::size_t i = 0; i < weights.size(); ++i) {
        const double area = weights[i] * norm(metric_of(tangents[i], layer.direction));
        if (*station > low + tolerance_)
          work(below, area, &plane[i * count]);
        if (*station < high - tolerance_)
          work(below + 1, area, &plane[i * count]);
      }
    }
  }
}

std::string Profile::table(const Averages& averages) const {
  const CellFields::Group fields = averages.fields();
  const Words columns = columns_of(axis_, fields.fields, space_.mesh().dimension());
  const std::size_t width = columns.size(); // of a slot: its area, and then its integrals
  std::vector<double> sums(2 * stations_.size() * width);
  for_each_point(fields, [&](std::size_t slot, double area, const double* values) {
    sums[slot * width] += area;
    for (std::size_t c = 1; c < width; ++c)
      sums[slot * width + c] += area * values[c - 1];
  });
  space_.mesh().communicator().sum(sums);

  // What varies over a plane but not in time is a fluctuation too. A jump between two layers of
  // cells is not, which is why each side of a plane has a mean of its own.
  std::vector<double> spreads(sums.size());
  for_each_point(fields, [&](std::size_t slot, double area, const double* values) {
    const double* sum = &sums[slot * width];
    double* spread = &spreads[(slot + 1) * width - averages.pairs().size()];
    for (const auto& [i, j] : averages.pairs())
      *spread++ += area * (values[i] - sum[1 + i] / sum[0]) * (values[j] - sum[1 + j] / sum[0]);
  });
  space_.mesh().communicator().sum(spreads);

  std::string text = csv_line(columns);
  for (std::size_t station = 0; station < stations_.size(); ++station) {
    const std::size_t below = 2 * station * width, above = below + width;
    std::vector<double> row{stations_[station]};
    for (std::size_t c = 1; c < width; ++c)
      row.push_back((sums[below + c] + sums[above + c] + spreads[below + c] + spreads[above + c]) /
                    (sums[below] + sums[above]));
    text += csv_line(row);
  }
  return text;
}

} // namespace nsfr
