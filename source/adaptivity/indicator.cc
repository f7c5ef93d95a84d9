#include "adaptivity/indicator.h"

#include "nsfr/kernels/core/cell_operators.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {
namespace {

/// The error that a cell may have, as a share of how much the flow varies.
constexpr double tolerance = 4e-4;
/// The top mode that a cell may have in a flow with shocks. They leave noise behind them, which no
/// finer cell would cure, and an error of first order that dwarfs the rest.
static const double mode_among_shocks = getenv("A1") ? atof(getenv("A1")) : 2e-2;
/// A cell holds a shock if the top mode of its pressure exceeds this share of its mean pressure.
static const double shock_mode = getenv("A2") ? atof(getenv("A2")) : 4e-2;
/// Against the top mode: the weights of a gap between two cells' values, and of the second mode.
constexpr double gap_weight = 0.25;
constexpr double second_mode_weight = 0.25;
/// A flow that varies by less is uniform, in double and in single precision.
constexpr std::array<double, 2> least_variation{1e-7, 1e-3};

/// Of one primitive variable in one cell.
struct Profile {
  double lowest = HUGE_VAL, highest = -HUGE_VAL;
  double top_mode = 0, second_mode = 0; ///< the largest amplitudes along any line
  double mean_size = 0;
};

class Indicator {
public:
  Indicator(const Problem& problem, const Mesh& mesh)
      : problem_(problem),
        mesh_(mesh),
        operators_({problem.scheme.line.degree, problem.scheme.line.state_basis() == Basis::lobatto
                                                    ? Quadrature::lobatto
                                                    : Quadrature::gauss},
                   mesh.dimension(), problem.equation().n_variables()),
        n_(operators_.n_variables),
        primitive_(operators_.state_size()) {}

  Verdicts judge(const Neighbourhood& neighbourhood, const CellRecords& records) {
    profiles_.resize(mesh_.cells().size() * n_);
    for (int cell = 0; cell < neighbourhood.n_cells(); ++cell)
      measure(records.at(mesh_.cells()[cell].id), view(profiles_).block(cell, n_));
    take_scales();
    neighbourhood.complete(profiles_, n_);

    Verdicts verdicts;
    std::vector<double> shocks;
    for (int cell = 0; cell < neighbourhood.n_cells(); ++cell) {
      verdicts.badness.push_back(roughness(cell, neighbourhood.of(cell)));
      shocks.push_back(shock_strength(cell, neighbourhood.of(cell)) / shock_mode);
    }
    const bool has_shocks = mesh_.communicator().any(
        std::any_of(shocks.begin(), shocks.end(), [](double shock) { return shock > 1; }));
    // The first mode that the cell lacks is about the top one to this power.
    const int degree = operators_.scheme.degree;
    const double smooth_mode = std::pow(tolerance, degree / (degree + 1.));
    const double allowed = has_shocks ? std::max(smooth_mode, mode_among_shocks) : smooth_mode;
    for (std::size_t cell = 0; cell < shocks.size(); ++cell)
      verdicts.badness[cell] = std::max(verdicts.badness[cell] / allowed, shocks[cell]);
    verdicts.harmless =
        has_shocks ? (getenv("A3") ? atof(getenv("A3")) : 0.3) : std::ldexp(0.7, -degree);
    return verdicts;
  }

private:
  bool is_velocity(int c) const {
    const int first = problem_.equation().first_momentum;
    return first >= 0 && c >= first && c < first + mesh_.dimension();
  }

  void measure(ConstView<double> state, View<Profile> profiles) {
    const NodeGrid& grid = operators_.state;
    for (int node = 0; node < grid.size(); ++node)
      problem_.model->to_primitive(&state[node * n_], &primitive_[node * n_]);
    const double wave_speed = problem_.model->wave_speed(state.data(), {1, 0, 0});
    for (int c = 0; c < n_; ++c) {
      Profile& profile = profiles[c];
      for (int node = 0; node < grid.size(); ++node) {
        include(primitive_[node * n_ + c], profile);
        profile.mean_size += std::abs(primitive_[node * n_ + c]) / grid.size();
      }
      if (is_velocity(c))
        profile.mean_size = wave_speed;
      for (int d = 0; d < grid.dimension; ++d)
        for (const int first : view(operators_.nearest_nodes).block(2 * d, grid.face_size()))
          measure_line(view(primitive_).from(first * n_ + c), power(grid.n, d) * n_, profile);
    }
  }

  static void include(double value, Profile& profile) {
    profile.lowest = std::min(profile.lowest, value);
    profile.highest = std::max(profile.highest, value);
  }

  void measure_line(ConstView<double> values, int stride, Profile& profile) const {
    const auto times_row = [&](const Matrix& matrix, int row) {
      double sum = 0;
      for (int j = 0; j < matrix.columns(); ++j)
        sum += matrix(row, j) * values[j * stride];
      return sum;
    };
    profile.top_mode = std::max(profile.top_mode, std::abs(times_row(operators_.to_top_modes, 0)));
    profile.second_mode =
        std::max(profile.second_mode, std::abs(times_row(operators_.to_top_modes, 1)));
    for (int side = 0; side < 2 && !operators_.faces_are_nodes(); ++side)
      include(times_row(operators_.to_faces, side), profile);
  }

  /// Each variable's usual size, times the share of that by which the liveliest of them varies. So
  /// a weak wave counts as much as a strong one, and the noise of a constant variable does not.
  void take_scales() {
    std::vector<double> sums(n_), extremes(2 * n_, -HUGE_VAL);
    for (std::size_t i = 0; i < profiles_.size(); ++i) {
      const int level = mesh_.cells()[i / n_].level;
      sums[i % n_] += std::ldexp(profiles_[i].mean_size, -mesh_.dimension() * level);
      extremes[i % n_] = std::max(extremes[i % n_], profiles_[i].highest);
      extremes[n_ + i % n_] = std::max(extremes[n_ + i % n_], -profiles_[i].lowest);
    }
    mesh_.communicator().sum(sums);
    mesh_.communicator().max(extremes);
    const std::vector<int>& positive = problem_.equation().positive_primitives;
    double variation = least_variation[problem_.scheme.single_precision ? 1 : 0];
    for (int c = 0; c < n_; ++c) {
      const double range = extremes[c] + extremes[n_ + c];
      const bool has_size = is_velocity(c) || std::count(positive.begin(), positive.end(), c) > 0;
      scales_.push_back(has_size ? sums[c] / mesh_.settings().n_cells()
                                 : std::max({range, extremes[c], extremes[n_ + c]}));
      if (scales_[c] > 0)
        variation = std::max(variation, range / scales_[c]);
    }
    variation_ = std::min(variation, 1.);
  }

  /// A jump that lies in a face shows in no cell's modes.
  double gap(int cell, ConstView<int> neighbours, int c) const {
    const Profile& own = profiles_[cell * n_ + c];
    double widest = 0;
    for (const int other : neighbours)
      widest = std::max({widest, profiles_[other * n_ + c].lowest - own.highest,
                         own.lowest - profiles_[other * n_ + c].highest});
    return gap_weight * widest;
  }

  double roughness(int cell, ConstView<int> neighbours) const {
    const int degree = operators_.scheme.degree;
    double top = 0, second = 0;
    for (int c = 0; c < n_; ++c) {
      const Profile& profile = profiles_[cell * n_ + c];
      const double scale = variation_ * std::max(scales_[c], profile.mean_size);
      if (scale > 0) {
        top = std::max(top, std::max(profile.top_mode, gap(cell, neighbours, c)) / scale);
        second = std::max(second, profile.second_mode / scale);
      }
    }
    // The top mode vanishes where the flow is symmetric about the cell's middle. Below degree 3 the
    // second mode is the slope or the mean, which say nothing of smoothness.
    if (degree < 3)
      return top;
    return std::max(top, second_mode_weight * std::pow(second, degree / (degree - 1.)));
  }

  /// By the cell's own pressure, so that a shock counts even in the thinnest gas. A scalar has no
  /// such measure, and goes by its scale.
  double shock_strength(int cell, ConstView<int> neighbours) const {
    if (!problem_.scheme.shock_capturing)
      return 0;
    const std::vector<int>& positive = problem_.equation().positive_primitives;
    const int c = positive.empty() ? 0 : positive.back();
    const Profile& profile = profiles_[cell * n_ + c];
    const double size = positive.empty() ? scales_[c] : profile.mean_size;
    return size > 0 ? std::max(profile.top_mode, gap(cell, neighbours, c)) / size : 0;
  }

  const Problem& problem_;
  const Mesh& mesh_;
  CellOperators operators_; ///< on the state's nodes
  int n_;                   ///< variables
  std::vector<double> primitive_, scales_;
  double variation_ = 1;
  std::vector<Profile> profiles_; ///< as [cell][variable]
};

} // namespace

Verdicts judge_cells(const Problem& problem, const Mesh& mesh, const Neighbourhood& neighbourhood,
                     const CellRecords& records) {
  return Indicator(problem, mesh).judge(neighbourhood, records);
}

} // namespace nsfr
