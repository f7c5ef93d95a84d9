// Joins the ranks' operators into one system.
#include "nsfr/discretization/discretization.h"

#include "discretization/dual_operator.h"
#include "discretization/error_scale.h"
#include "discretization/initial_values.h"
#include "discretization/local_stepper.h"
#include "discretization/lower_degree.h"
#include "discretization/measurements.h"
#include "discretization/spatial_operator.h"
#include "discretization/wall_distance.h"
#include "nsfr/base/text.h"
#include "nsfr/discretization/load_balance.h"

namespace nsfr {
namespace {

OdeTraits traits_of(const Problem& problem) {
  const EquationInfo& equation = problem.equation();
  const bool has_boundary_data =
      std::any_of(problem.boundaries.begin(), problem.boundaries.end(),
                  [](const BoundaryCondition& condition) { return !condition.data.empty(); });
  std::vector<std::string> positive(equation.positive_primitives.size());
  for (std::size_t i = 0; i < positive.size(); ++i)
    positive[i] = equation.primitive[equation.positive_primitives[i]];
  OdeTraits traits;
  traits.scheme = problem.scheme.line;
  traits.flux = equation.linear_flux;
  traits.dimension = equation.dimension;
  traits.positive_variables = join(positive, " or ");
  traits.quadratic_entropy = equation.quadratic_entropy;
  traits.forced = !problem.fields.source.empty() || has_boundary_data || equation.has_body_force ||
                  !problem.fields.sponge_rate.empty() || !problem.fields.potential.empty() ||
                  problem.bulk_velocity.has_value();
  traits.limited = problem.scheme.shock_capturing;
  return traits;
}

Element element_of(const Problem& problem) {
  const LineScheme& line = problem.scheme.line;
  return {line.degree,
          line.state_basis() == Basis::lobatto ? Quadrature::lobatto : Quadrature::gauss,
          problem.equation().n_variables()};
}

class DistributedDiscretization final : public Discretization {
public:
  /// It makes a mesh of its own, unless it is to borrow the cells of one of a higher degree.
  DistributedDiscretization(Problem problem, const Communicator& communicator,
                            const Mesh* borrowed = nullptr)
      : problem_(std::move(problem)),
        communicator_(communicator),
        traits_(traits_of(problem_)),
        mesh_(borrowed != nullptr ? view_at_degree(*borrowed, element_of(problem_))
                                  : make_mesh(problem_.mesh, element_of(problem_), communicator)) {
    summary_.kernel = name_of(problem_.scheme.kernel.kind);
    summary_.simd_width =
        problem_.scheme.kernel.width() * (problem_.scheme.single_precision ? 2 : 1);
    for (const BoundaryCondition& condition : problem_.boundaries)
      summary_.boundary_types.push_back(condition.type_name);
    if (problem_.mesh.adapts || problem_.scheme.local_steps)
      balance_load(problem_.scheme, *mesh_);
    build_cache();
  }

  Mesh& editable_mesh() override { return *mesh_; }
  void rebuild() override {
    local_.reset();
    build_cache();
  }

  const Problem& problem() const override { return problem_; }
  const Mesh& mesh() const override { return *mesh_; }
  const DiscretizationSummary& summary() const override { return summary_; }
  const OdeTraits& traits() const override { return traits_; }

  StateVector make_vector() const override {
    const BatchedMesh& batched = cells().batched;
    StateVector vector;
    communicator_.fail_together(
        [&] { vector = StateVector(batched.state_offset(batched.n_batches())); });
    return vector;
  }

  StateVector make_state(const std::function<std::vector<double>(int)>& values_of) const override {
    StateVector u = make_vector();
    double* entries = u.edit();
    communicator_.fail_together([&] {
      for (int cell = 0; cell < cells().n_cells(); ++cell)
        cells().write(values_of(cell), cells().position_of(cell), entries);
      for (int position = cells().n_cells(); position < cells().n_positions(); ++position)
        cells().write(cells().read(entries, cells().n_cells() - 1), position, entries);
    });
    return u;
  }

  CellRecords initial_values() const override {
    const InitialValues initial(problem_, *mesh_, sensor_scale(problem_, *mesh_));
    const int n_cells = static_cast<int>(mesh_->cells().size());
    CellRecords records(cells().batched.operators.state_size(), n_cells);
    communicator_.fail_together([&] {
      for (int cell = 0; cell < n_cells; ++cell) {
        const std::vector<double> values = initial.of_cell(cell);
        std::copy(values.begin(), values.end(), records.add(mesh_->cells()[cell].id).begin());
      }
    });
    return records;
  }

  StateVector initial_state() override {
    const InitialValues initial(problem_, *mesh_, local_->options().sensor_scale);
    StateVector u = make_state([&](int cell) { return initial.of_cell(cell); });
    make_startable(u);
    // So that formula_fault() knows of a source that this state makes infinite.
    local_->state_sources().at(0, u, {});
    return u;
  }

  void make_startable(StateVector& u) override {
    // The polynomial through a jump overshoots, between the nodes that were checked.
    if (traits_.limited || !survey(0, u).admissible ||
        communicator_.any(!local_->has_finite_traces(u)))
      local_->limit(u);
    impose_bulk_velocity(u);
  }

  void impose_bulk_velocity(StateVector& u) override {
    if (problem_.bulk_velocity)
      local_->impose_bulk_velocity(u);
  }

  std::vector<double> read_cell(const StateVector& u, int cell) const override {
    return cells().read(u.data(), cells().position_of(cell));
  }

  void settle_backflow(const StateVector& u, std::map<std::string, double>& memory) override {
    local_->outlets().settle_backflow(u, memory);
  }

  std::optional<std::string> formula_fault(double time, double latest) override {
    const std::optional<FormulaFault> own = local_->formula_fault(time);
    const double own_time = own && own->time <= latest ? own->time : HUGE_VAL;
    const double earliest = communicator_.min(own_time);
    if (earliest == HUGE_VAL)
      return std::nullopt;
    std::string text = own ? own->complaint.text() : "";
    communicator_.broadcast(text, first_rank_where(own_time == earliest));
    return text;
  }

  void rate(double time, const StateVector& u, StateVector& dudt) override {
    local_->store_rate(time, u, dudt);
  }
  double rate_and_entropy_rate(double time, const StateVector& u, StateVector& dudt) override {
    return communicator_.sum(local_->store_rate_and_balance(time, u, dudt));
  }
  void advance(const LowStorageStage& stage, StateVector& u, StateVector& k) override {
    local_->advance(stage, u, k);
  }
  void limit(StateVector& u) override {
    if (traits_.limited)
      local_->limit(u);
  }

  Survey survey(double time, const StateVector& u) override {
    const RankSurvey own = local_->survey(time, u);
    rates_ = {own.wave_rate, own.diffusion_rate, own.troubled_rate, own.source_rate};
    communicator_.max(rates_);
    Survey result;
    result.admissible = std::isfinite(rates_[0]);
    result.wave_rate = rates_[0];
    result.diffusion_rate = rates_[1];
    result.troubled_rate = rates_[2];
    result.source_rate = rates_[3];
    if (!result.admissible)
      result.place = locate(own, rates_[0]);
    return result;
  }

  double entropy(const StateVector& u) override {
    return communicator_.sum(local_->kernel().entropy(u));
  }
  double entropy_slope(const StateVector& u, const StateVector& direction) override {
    return communicator_.sum(local_->kernel().entropy_slope(u, direction));
  }
  double relative_error(const StateVector& error, const StateVector& u) override {
    return relative_size(error, u, blending_by_position(u), cells(), *problem_.model,
                         communicator_);
  }

  std::unique_ptr<Linearization> make_linearization() override {
    std::unique_ptr<Linearization> result;
    communicator_.fail_together(
        [&] { result = std::make_unique<DualOperator>(problem_, communicator_, *local_); });
    return result;
  }

  std::unique_ptr<LocalSteps> make_local_steps() override {
    std::unique_ptr<LocalSteps> result;
    communicator_.fail_together(
        [&] { result = std::make_unique<LocalStepper>(problem_, *local_); });
    return result;
  }

  std::unique_ptr<OdeSystem> at_lower_degree(int degree) override {
    try {
      return std::make_unique<DistributedDiscretization>(problem_at_degree(problem_, degree),
                                                         communicator_, mesh_.get());
    } catch (const Error& error) {
      // Such as a thin, curved cell that turns inside out when its sides are straightened.
      if (error.status() != ExitStatus::bad_input)
        throw;
      return nullptr;
    }
  }

  StateVector interpolate(const OdeSystem& other, const StateVector& u) override {
    StateVector result = interpolate_state(dynamic_cast<const NodalSpace&>(other), u, *this);
    if (!survey(0, result).admissible)
      local_->limit(result);
    return result;
  }

  std::vector<double> blending_factors(const StateVector& u) override {
    std::vector<double> factors(cells().n_cells());
    const std::vector<double> by_position = blending_by_position(u);
    for (int cell = 0; traits_.limited && cell < cells().n_cells(); ++cell)
      factors[cell] = by_position[cells().position_of(cell)];
    return factors;
  }

  std::vector<NamedValue> diagnostics(double time, const StateVector& u) override {
    const RankTotals totals = local_->measure(time, u);
    std::vector<NamedValue> columns = history_values(totals, problem_.equation(), communicator_);
    if (traits_.limited) {
      const std::vector<double> factors = blending_factors(u);
      const double blended =
          std::count_if(factors.begin(), factors.end(), [](double factor) { return factor > 0; });
      columns.push_back({"limited_fraction", communicator_.sum(blended) / mesh_->n_cells()});
    }
    if (!local_->potential().empty() && problem_.equation().potential == PotentialKind::gravity)
      columns.push_back({"potential_energy", communicator_.sum(totals.potential_energy)});
    if (problem_.mesh.adapts)
      columns.push_back({"cells", static_cast<double>(mesh_->n_cells())});
    if (problem_.bulk_velocity) {
      const Point force = local_->bulk_force(time, u);
      for (int d = 0; d < mesh_->dimension(); ++d)
        columns.push_back({std::string("forcing_") + "xyz"[d], force[d]});
    }
    return columns;
  }

  std::vector<BoundarySample> boundary_samples(double time, const StateVector& u,
                                               int boundary) override {
    return sample_boundary(*local_, local_->boundary_fluxes(time, u), *this, boundary);
  }

private:
  const CellBatches& cells() const { return local_->cells(); }
  int first_rank_where(bool holds) const {
    return static_cast<int>(communicator_.min(holds ? communicator_.rank() : communicator_.size()));
  }

  void build_cache() {
    const KernelOptions options{problem_.scheme.form, problem_.scheme.shock_capturing,
                                sensor_scale(problem_, *mesh_), !problem_.fields.potential.empty()};
    communicator_.fail_together(
        [&] { local_ = std::make_unique<SpatialOperator>(problem_, *mesh_, options); });
    local_->share_potential(communicator_);
    local_->connect(*mesh_);
    if (problem_.equation().needs_wall_distance)
      local_->set_wall_closeness(wall_closeness(problem_, *mesh_, cells()));
    const GeometryTotals& own = local_->geometry_totals();
    const auto count = [&](std::uint64_t cells) {
      return static_cast<std::uint64_t>(communicator_.sum(static_cast<double>(cells)));
    };
    summary_.volume = communicator_.sum(own.volume);
    summary_.skewed_cells = count(own.skewed_cells);
    summary_.curved_cells = count(own.curved_cells);
  }

  /// Collective. Empty without shock capturing.
  std::vector<double> blending_by_position(const StateVector& u) {
    if (!traits_.limited)
      return {};
    return local_->blending_factors(u);
  }

  /// The middle of the cell with the largest wave rate.
  Point locate(const RankSurvey& own, double largest) const {
    const bool has_it = own.wave_rate == largest && own.fastest_cell >= 0;
    std::vector<double> place(3, 0.);
    if (first_rank_where(has_it) == communicator_.rank()) {
      const Point middle = CellMap(*mesh_, cells().cell_at(own.fastest_cell)).middle();
      place.assign(middle.begin(), middle.end());
    }
    communicator_.sum(place);
    return {place[0], place[1], place[2]};
  }

  Problem problem_;
  Communicator communicator_;
  OdeTraits traits_;
  std::unique_ptr<Mesh> mesh_;
  std::unique_ptr<SpatialOperator> local_;
  DiscretizationSummary summary_;
  std::vector<double> rates_ = {0, 0, 0, 0}; ///< kept, so that a step allocates nothing
};

} // namespace

std::unique_ptr<Discretization> make_discretization(const Problem& problem,
                                                    const Communicator& communicator) {
  return std::make_unique<DistributedDiscretization>(problem, communicator);
}

} // namespace nsfr
