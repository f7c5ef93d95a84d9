#include "discretization/boundary_data.h"

#include <cmath>

#include "nsfr/kernels/core/model.h"

namespace nsfr {
namespace {

using Values = BoundaryCondition::Values;

ValueRules rules_of(const BoundaryCondition::Data& part, const EquationInfo& equation) {
  if (part.values == Values::primitive_state)
    return ValueRules(equation);
  return {std::vector<std::string>(part.formulas.size(), "the value"),
          part.values == Values::positive ? std::vector{0} : std::vector<int>{}};
}

} // namespace

BoundaryData::BoundaryData(const Problem& problem, const Mesh& mesh, const CellBatches& cells)
    : problem_(problem),
      n_nodes_(cells.batched.operators.quadrature.face_size()),
      n_variables_(cells.batched.operators.n_variables),
      values_(cells.boundary_faces.size() * n_nodes_ * n_variables_) {
  for (const BoundaryCondition& condition : problem.boundaries)
    patches_.push_back({&condition, {}, {}, {}});
  const CellOperators& operators = cells.batched.operators;
  const FaceTables tables(operators.scheme.degree, operators.line.rule.nodes,
                          operators.face_weights);
  for (const BoundaryFace& face : cells.boundary_faces)
    add_face(face, CellMap(mesh, face.cell), tables);

  for (Patch& patch : patches_) {
    const BoundaryCondition& condition = *patch.condition;
    for (const BoundaryCondition::Data& part : condition.data)
      patch.data.push_back(sample(part.formulas, rules_of(part, problem.equation()), patch, false));
    if (!condition.backflow.empty()) {
      patch.backflow = sample(condition.backflow, ValueRules(problem.equation()), patch,
                              condition.backflow_is_initial);
      evaluate(*patch.backflow, 0, false);
    }
    evaluate(patch, 0);
  }
  if (fault_)
    throw input_error({fault_->complaint});
}

void BoundaryData::start_eddies(const Communicator& communicator) {
  const EquationInfo& equation = problem_.equation();
  for (Patch& patch : patches_) {
    if (!patch.condition->eddies)
      continue;
    std::vector<InletNode> nodes;
    for (std::size_t i = 0; i < patch.slots.size() * n_nodes_; ++i) {
      const std::size_t node = patch.slots[i / n_nodes_] * n_nodes_ + i % n_nodes_;
      nodes.push_back({places_[node], unit_normals_[node], areas_[node], {}});
      std::copy_n(&patch.data.front().values[i * n_variables_ + equation.first_momentum],
                  equation.dimension, nodes.back().velocity.begin());
    }
    patch.inlet.emplace(*patch.condition, problem_.mesh, nodes, communicator);
    evaluate(patch, time_);
  }
}

void BoundaryData::add_face(const BoundaryFace& face, const CellMap& map,
                            const FaceTables& tables) {
  const int direction = face.face / 2;
  const LobattoTable& side = tables.sides[face.face % 2];
  patches_[face.boundary].slots.push_back(centres_.size());
  wave_rates_.push_back(0);
  centres_.push_back(map.face_points(tables.middle, direction, side)[0]);
  for (const Point& place : map.face_points(tables.along, direction, side))
    places_.push_back(place);
  const std::vector<Tangents> on_face = map.face_tangents(tables.along, direction, side);
  for (int node = 0; node < n_nodes_; ++node) {
    const Point normal = metric_of(on_face[node], direction);
    areas_.push_back(tables.weights[node] * norm(normal));
    unit_normals_.push_back((face.face % 2 == 0 ? -1 : 1) / norm(normal) * normal);
  }

  const Tangents tangents = map.tangents(tables.middle)[0];
  auto& inverse_widths = inverse_widths_.emplace_back();
  for (int k = 0; k < 3; ++k)
    inverse_widths[k] = (0.5 / jacobian_of(tangents)) * metric_of(tangents, k);
}

BoundaryData::Samples BoundaryData::sample(const Formulas& formulas, ValueRules rules,
                                           const Patch& patch, bool at_start_only) const {
  std::vector<Point> places;
  for (const std::size_t slot : patch.slots) {
    const Point* first = &place(slot, 0);
    for (const Point& node :
         on_own_side(formulas, {first, first + n_nodes_}, centres_[slot], at_start_only))
      places.push_back(node);
  }
  std::vector<double> values(places.size() * formulas.size());
  return {&formulas, std::move(rules), FormulaField(formulas, places), std::move(values)};
}

void BoundaryData::note_fault(double time, const std::function<Complaint()>& complain) {
  if (!fault_ || time < fault_->time)
    fault_ = {time, complain()};
}

void BoundaryData::evaluate(Samples& samples, double time, bool checks) {
  samples.field.evaluate(time, samples.values.data());
  for (std::size_t i = 0; checks && i < samples.field.n_places(); ++i) {
    const double* values = &samples.values[i * samples.rules.names.size()];
    if (samples.rules.first_unusable(values) >= 0)
      note_fault(time, [&] {
        const std::string where =
            describe_moment(samples.field.place(i), problem_.mesh.dimension, time);
        return samples.rules.complain(values, where, samples.formulas->origin());
      });
  }
}

/// A direction may graze the end of a face, as it does where a round inlet meets a wall.
void BoundaryData::check_points_inward(const Patch& patch, const Samples& vectors, double time) {
  constexpr double least_cosine = 1e-6;
  const int dimension = problem_.mesh.dimension;
  const double* values = vectors.values.data();
  for (const std::size_t slot : patch.slots) {
    bool enters = false;
    Point vector{};
    for (int node = 0; node < n_nodes_; ++node, values += dimension) {
      std::copy_n(values, dimension, vector.begin());
      enters = enters ||
               -dot(vector, unit_normals_[slot * n_nodes_ + node]) >= least_cosine * norm(vector);
    }
    if (!enters)
      note_fault(time, [&] {
        Point inward = Point{} - unit_normals_[slot * n_nodes_ + n_nodes_ / 2];
        for (double& component : inward)
          component = std::round(1e3 * component) / 1e3 + 0.;
        return Complaint{vectors.formulas->origin(),
                         describe(vector, dimension) + " does not point into the domain at " +
                             describe_moment(centres_[slot], dimension, time),
                         "Give the direction in which the gas enters. The inward normal there is " +
                             describe(inward, dimension)};
      });
  }
}

void BoundaryData::evaluate(Patch& patch, double time) {
  const BoundaryCondition& condition = *patch.condition;
  for (std::size_t k = 0; k < patch.data.size(); ++k) {
    evaluate(patch.data[k], time, true);
    if (condition.data[k].values == Values::inward_vector)
      check_points_inward(patch, patch.data[k], time);
  }
  if (patch.backflow && !condition.backflow_is_initial)
    evaluate(*patch.backflow, time, true);

  patch.wave_rate = 0;
  for (std::size_t i = 0; i < patch.slots.size() * n_nodes_; ++i) {
    const std::size_t slot = patch.slots[i / n_nodes_];
    double* data = &values_[(slot * n_nodes_ + i % n_nodes_) * n_variables_];
    for (std::size_t k = 0; k < patch.data.size(); ++k) {
      const int size = patch.data[k].formulas->size();
      std::copy_n(&patch.data[k].values[i * size], size, data + condition.data[k].offset);
    }
    if (patch.backflow)
      if (const double* state = &patch.backflow->values[i * n_variables_];
          patch.backflow->rules.first_unusable(state) < 0)
        condition.outlet->set_backflow(state, data);
    if (!condition.takes_state)
      continue;
    if (patch.inlet)
      patch.inlet->add_fluctuation(i, time, data + problem_.equation().first_momentum);
    problem_.model->to_conserved(data, data);
    double rate = 0;
    for (int k = 0; k < problem_.mesh.dimension; ++k)
      rate += problem_.model->wave_speed(data, inverse_widths_[slot][k]);
    patch.wave_rate = std::max(patch.wave_rate, rate);
    wave_rates_[slot] = i % n_nodes_ == 0 ? rate : std::max(wave_rates_[slot], rate);
  }
}

ConstView<double> BoundaryData::at(double time) {
  if (time != time_)
    for (Patch& patch : patches_)
      if (patch.condition->depends_on_time())
        evaluate(patch, time);
  time_ = time;
  return values_;
}

double BoundaryData::wave_rate(double time) {
  at(time);
  double rate = 0;
  for (const Patch& patch : patches_)
    rate = std::max(rate, patch.wave_rate);
  return rate;
}

} // namespace nsfr
