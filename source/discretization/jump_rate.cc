#include "discretization/jump_rate.h"

namespace nsfr {

JumpRate::JumpRate(const BatchedMesh& mesh, const Model& model, Kernel& kernel)
    : mesh_(mesh), kernel_(kernel) {
  const std::optional<ScalarForm> law = model.scalar_form();
  if (!law || law->slope(0) == law->slope(1))
    return;
  slope_ = law->slope;
  const AlignedVector<double> ones(mesh.state_offset(mesh.n_batches()), 1.);
  for (int batch = 0; batch < mesh.n_batches(); ++batch)
    for (const CellRates<double>& rates : kernel.survey_cells(ones, batch))
      unit_rates_.push_back(rates.wave / std::abs(slope_(1)));
}

double JumpRate::largest() const {
  const auto trace = [&, slots = kernel_.traces().bytes.as<double>(),
                      &plan = kernel_.face_plan()](std::size_t face) {
    return slots.block(plan.trace_of(face), mesh_.operators.face_size());
  };
  double result = 0;
  for (int cell = 0; cell < static_cast<int>(unit_rates_.size()); ++cell)
    for (int face = 0; face < mesh_.operators.state.n_faces(); ++face) {
      const std::size_t number = mesh_.face_number(cell / mesh_.width, face, cell % mesh_.width);
      const FaceSource& source = mesh_.sources[number];
      if (source.boundary >= 0 || mesh_.is_hanging(source))
        continue;
      const double* inside = trace(number).begin();
      const ConstView<double> outside = trace(source.index);
      for (const int node : mesh_.face_node_orders[source.orientation]) {
        const double speed = slope_(*inside++);
        const double jump = slope_(outside[node]) - speed;
        result = std::max(result, unit_rates_[cell] * (std::abs(speed) + std::abs(jump)));
      }
    }

  // At a hanging face the fine cells set the step. Each node goes by the coarse node nearest to it.
  const int n = mesh_.operators.quadrature.n;
  for (const Mortar& mortar : mesh_.mortars)
    for (int part = 0; part < mesh_.n_fine_faces(); ++part) {
      const std::size_t fine = mortar.fine[part];
      if (fine == mortar.coarse || fine >= mesh_.sources.size())
        continue;
      const double unit_rate = unit_rates_[mesh_.position_at(fine)];
      const std::vector<int>& order = mesh_.face_node_orders[mortar.orientation];
      for (int i = 0; i < static_cast<int>(order.size()); ++i) {
        const int nearest = (part % 2 * n + i % n) / 2 + (part / 2 * n + i / n) / 2 * n;
        const double speed = slope_(trace(fine)[order[i]]);
        const double jump = slope_(trace(mortar.coarse)[nearest]) - speed;
        result = std::max(result, unit_rate * (std::abs(speed) + std::abs(jump)));
      }
    }
  return result;
}

} // namespace nsfr
