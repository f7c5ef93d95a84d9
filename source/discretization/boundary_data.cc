#include "discretization/boundary_data.h"

#include "discretization/formula_values.h"
#include "nsfr/base/point.h"
#include "nsfr/discretization/cell_map.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {

BoundaryData::BoundaryData(const Problem& problem, const Mesh& mesh, const CellBatches& cells)
    : problem_(problem),
      faces_(cells.boundary_faces),
      n_nodes_(cells.batched.operators.quadrature.face_size()),
      n_variables_(cells.batched.operators.n_variables),
      depends_on_time_(std::any_of(problem.boundaries.begin(), problem.boundaries.end(),
                                   std::mem_fn(&BoundaryCondition::depends_on_time))),
      wave_rates_(faces_.size()),
      values_(faces_.size() * n_nodes_ * n_variables_) {
  const CellOperators& operators = cells.batched.operators;
  const int degree = operators.scheme.degree;
  const LobattoTable along_face(degree, operators.line.rule.nodes);
  const LobattoTable sides[2] = {{degree, {-1.}}, {degree, {1.}}};
  const LobattoTable middle(degree, {0.});
  for (const BoundaryFace& face : faces_) {
    const CellMap map(mesh, mesh.cells()[face.cell].id, degree);
    const std::vector<Point> points =
        map.face_points(along_face, face.face / 2, sides[face.face % 2]);
    places_.insert(places_.end(), points.begin(), points.end());

    const Tangents tangents = map.tangents(middle)[0];
    auto& inverse_widths = inverse_widths_.emplace_back();
    for (int k = 0; k < 3; ++k)
      inverse_widths[k] = (0.5 / jacobian_of(tangents)) * metric_of(tangents, k);
  }
  evaluate(0, true);
}

void BoundaryData::evaluate_node(const BoundaryCondition& condition, const Point& place,
                                 double time, bool checks, double* data) const {
  for (const BoundaryCondition::Data& part : condition.data) {
    part.formulas.evaluate(place, time, data + part.offset);
    if (checks && condition.takes_state)
      require_admissible(data, problem_.equation(), place, part.formulas.origin());
    for (int c = 0; checks && c < part.formulas.size(); ++c)
      require_usable(data[part.offset + c], part.must_be_positive, "the value", place,
                     problem_.mesh.dimension, part.formulas.origin());
  }
  if (condition.takes_state)
    problem_.model->to_conserved(data, data);
}

void BoundaryData::evaluate(double time, bool is_first) {
  time_ = time;
  wave_rate_ = 0;
  for (std::size_t slot = 0; slot < faces_.size(); ++slot) {
    const BoundaryCondition& condition = problem_.boundaries[faces_[slot].boundary];
    if (is_first || condition.depends_on_time()) {
      wave_rates_[slot] = 0;
      for (int node = 0; node < n_nodes_; ++node) {
        double* data = &values_[(slot * n_nodes_ + node) * n_variables_];
        evaluate_node(condition, place(slot, node), time, is_first, data);
        double rate = 0;
        for (int k = 0; condition.takes_state && k < problem_.mesh.dimension; ++k)
          rate += problem_.model->wave_speed(data, inverse_widths_[slot][k]);
        wave_rates_[slot] = std::max(wave_rates_[slot], rate);
      }
    }
    wave_rate_ = std::max(wave_rate_, wave_rates_[slot]);
  }
}

const double* BoundaryData::at(double time) {
  if (depends_on_time_ && time != time_)
    evaluate(time, false);
  return values_.data();
}

double BoundaryData::wave_rate(double time) {
  at(time);
  return wave_rate_;
}

} // namespace nsfr
