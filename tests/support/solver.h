// A case set up from a list of settings, for tests of the scheme.
#pragma once

#include <cmath>
#include <map>
#include <random>
#include <stdexcept>

#include "nsfr/adaptivity/adapter.h"
#include "nsfr/base/text.h"
#include "nsfr/discretization/discretization.h"
#include "nsfr/kernels/core/model.h"
#include "nsfr/mesh/forest/cell_map.h"
#include "nsfr/output/diagnostics/error_norms.h"
#include "nsfr/time/time_stepper.h"
#include "support/case_text.h"

namespace nsfr {

/// [0, 2]^d, periodic in every direction.
inline Settings periodic_box(int dimension, const std::string& cells) {
  return {"Equation/Dimension=" + std::to_string(dimension), "Mesh/Cells=" + cells,
          "Mesh/Periodic=" + std::string("x, y, z").substr(0, 3 * dimension - 2)};
}

/// Bends every cell and side of that box, and no two directions alike.
inline Settings warp(int dimension) {
  if (dimension == 1)
    return {"Mesh/Mapping=x + 0.1*sin(pi*x)"};
  if (dimension == 2)
    return {"Mesh/Mapping=x + 0.08*sin(pi*y + 1)*cos(pi*x); y + 0.07*sin(pi*x)*cos(pi*y + 2)"};
  return {
      "Mesh/Mapping=x + 0.06*sin(pi*y + 1)*cos(pi*z); y + 0.05*sin(pi*z)*cos(pi*x + 2);"
      "z + 0.04*sin(pi*x + 3)*sin(pi*y)*cos(pi*z)"};
}

/// Formulas for a gas: the density, the first `dimension` velocities, and the pressure.
inline std::string gas_formulas(int dimension, const std::string& density,
                                std::vector<std::string> velocity, const std::string& pressure) {
  velocity.resize(dimension);
  return density + ";" + join(velocity, ";") + ";" + pressure;
}

inline const std::vector<Settings>& all_quadratures() {
  static const std::vector<Settings> list = {
      {"Scheme/Quadrature=lobatto"},
      {"Scheme/Quadrature=gauss"},
      {"Scheme/Quadrature=gauss", "Scheme/Overintegration=2"},
      {"Scheme/Quadrature=lobatto", "Scheme/Overintegration=1"}};
  return list;
}

class Solver {
public:
  explicit Solver(const Settings& settings, MPI_Comm ranks = MPI_COMM_WORLD) : communicator(ranks) {
    Parameters parameters = parameters_from(settings);
    Problem problem = read_problem(parameters);
    time_settings_ = read_time_settings(parameters, problem);
    const AdaptivitySettings adaptivity =
        read_adaptivity_settings(parameters, problem, time_settings_.is_steady());
    parameters.finish();
    system = make_discretization(problem, communicator);
    adapter_.emplace(adaptivity, *system, HUGE_VAL);
    if (adaptivity.is_on())
      adapter_->fit_initial_state();
    u = system->initial_state();
  }

  /// Adds noise of up to `amplitude` to each primitive variable at each node, seeded by the cell,
  /// so that it is the same on any number of ranks.
  void perturb(double amplitude, unsigned seed = 1) {
    u = system->make_state([&](int cell) {
      std::mt19937 random(seed + 1000 * system->mesh().cells()[cell].id);
      std::vector<double> values = system->read_cell(u, cell);
      for (std::size_t i = 0; i < values.size(); i += n_variables()) {
        system->problem().model->to_primitive(&values[i], &values[i]);
        for (std::size_t c = 0; c < n_variables(); ++c)
          values[i + c] += std::uniform_real_distribution(-amplitude, amplitude)(random);
        system->problem().model->to_conserved(&values[i], &values[i]);
      }
      return values;
    });
  }

  StateVector rate() {
    StateVector dudt = system->make_vector();
    system->rate(time, u, dudt);
    return dudt;
  }

  /// Made when first needed, as many tests take no step.
  TimeStepper& stepper() {
    if (!stepper_)
      stepper_ = make_time_stepper(time_settings_, *system);
    return *stepper_;
  }

  /// Builds the discretization's cache again, in mid-run.
  void rebuild() {
    const TimeState so_far = stepper().state();
    stepper_.reset();
    system->rebuild();
    stepper().state() = so_far;
    stepper().begin(u);
  }

  /// Fits the mesh to Region at `when`, and to the state. Returns whether it has changed.
  bool adapt(double when) {
    const Mesh& mesh = system->mesh();
    const auto n_nodes = power(mesh.element().degree + 1, mesh.dimension());
    CellRecords records(n_variables() * n_nodes, mesh.cells().size());
    for (const auto& [id, values] : by_cell(u))
      std::copy(values.begin(), values.end(), records.add(id).begin());
    TimeState memory;
    if (!adapter_->adapt(Adapter::Goal::follow, memory, when, records))
      return false;
    stepper_.reset();
    u = system->make_state([&](int cell) {
      const ConstView<double> values = records.at(mesh.cells()[cell].id);
      return std::vector(values.begin(), values.end());
    });
    return true;
  }

  /// One step towards End. Returns the cause of its failure, or nothing.
  std::string try_step() {
    const auto failure = stepper().step(u, time_settings_.end);
    time = stepper().state().time;
    return failure ? failure->cause : "";
  }

  /// The same, to End or Max steps.
  std::string try_run() {
    std::string cause;
    while (cause.empty() && !stepper().finished())
      cause = try_step();
    return cause;
  }

  /// Throws if a step fails.
  Solver& run() {
    if (const std::string cause = try_run(); !cause.empty())
      throw std::runtime_error(cause + " at t = " + std::to_string(time));
    return *this;
  }

  /// Of the first conserved variable.
  double l2_error() const { return error_norms(*system, time, u).at(0).l2; }

  /// The columns of the history.
  std::map<std::string, double> history() { return history_of(u); }

  /// The largest of the integrals of the conserved variables in `vector`.
  double largest_integral(const StateVector& vector) {
    double largest = 0;
    for (const auto& [name, value] : history_of(vector))
      if (starts_with(name, "integral_"))
        largest = larger(largest, std::abs(value));
    return largest;
  }

  CellMap map(int cell) const { return {system->mesh(), cell}; }
  LobattoTable table(const std::vector<double>& nodes) const {
    return {system->mesh().element().degree, nodes};
  }
  /// The places of a cell's values.
  std::vector<Point> state_points(int cell) const {
    return map(cell).points(table(system->problem().scheme.line.state_rule().nodes));
  }

  /// Of this rank's cells, by their id.
  std::map<CellId, std::vector<double>> by_cell(const StateVector& vector) const {
    std::map<CellId, std::vector<double>> values;
    for (std::size_t cell = 0; cell < system->mesh().cells().size(); ++cell)
      values[system->mesh().cells()[cell].id] = system->read_cell(vector, static_cast<int>(cell));
    return values;
  }

  double largest(const StateVector& vector) const {
    double result = 0;
    for (std::size_t i = 0; i < vector.size(); ++i)
      result = larger(result, std::abs(vector.data()[i]));
    return communicator.max(result);
  }

  /// Over this rank's cells, all of which `other` must have.
  double largest_difference(const StateVector& ours, const Solver& other,
                            const StateVector& theirs) const {
    const auto reference = other.by_cell(theirs);
    double result = 0;
    for (const auto& [id, values] : by_cell(ours))
      for (std::size_t i = 0; i < values.size(); ++i)
        result = larger(result, std::abs(values[i] - reference.at(id)[i]));
    return communicator.max(result);
  }

  Communicator communicator;
  std::unique_ptr<Discretization> system;
  StateVector u;
  double time = 0;

private:
  /// Unlike std::max, it lets no NaN pass a test.
  static double larger(double a, double b) { return std::isnan(b) ? HUGE_VAL : std::max(a, b); }
  std::size_t n_variables() const { return system->problem().equation().conserved.size(); }

  std::map<std::string, double> history_of(const StateVector& vector) {
    std::map<std::string, double> columns;
    for (const NamedValue& column : system->diagnostics(time, vector))
      columns[column.name] = column.value;
    return columns;
  }

  TimeSettings time_settings_;
  std::optional<Adapter> adapter_;
  std::unique_ptr<TimeStepper> stepper_;
};

/// From the errors with `coarse` and `fine` cells in each direction.
inline double observed_order(const Settings& settings, int coarse, int fine) {
  const auto error = [&](int cells) {
    return Solver(settings + Settings{"Mesh/Cells=" + std::to_string(cells)}).run().l2_error();
  };
  return std::log(error(coarse) / error(fine)) / std::log(1. * fine / coarse);
}

} // namespace nsfr
