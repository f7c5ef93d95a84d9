#include "discretization/jump_rate.h"

namespace nsfr {

JumpRate::JumpRate(const BatchedMesh& mesh, const Model& model, Kernel& kernel)
    : mesh_(mesh), trace_size_(kernel.sizes().trace) {
  const std::optional<ScalarForm> law = model.scalar_form();
  if (!law || law->slope(0) == law->slope(1))
    return;
  slope_ = law->slope;
  const AlignedVector<double> ones(mesh.state_offset(mesh.n_batches()), 1.);
  for (int batch = 0; batch < mesh.n_batches(); ++batch)
    for (const CellRates<double>& rates : kernel.survey_cells(ones.data(), batch))
      unit_rates_.push_back(rates.wave / std::abs(slope_(1)));
}

double JumpRate::largest(const double* traces) const {
  double result = 0;
  for (int cell = 0; cell < static_cast<int>(unit_rates_.size()); ++cell)
    for (int face = 0; face < mesh_.operators.state.n_faces(); ++face) {
      const std::size_t slot = mesh_.slot(cell / mesh_.width, face, cell % mesh_.width);
      const FaceSource& source = mesh_.sources[slot];
      if (source.boundary >= 0)
        continue;
      const double* inside = traces + slot * trace_size_;
      const double* outside = traces + std::size_t{source.slot} * trace_size_;
      for (const int node : mesh_.face_node_orders[source.orientation]) {
        const double speed = slope_(*inside++);
        const double jump = slope_(outside[node]) - speed;
        result = std::max(result, unit_rates_[cell] * (std::abs(speed) + std::abs(jump)));
      }
    }
  return result;
}

} // namespace nsfr
