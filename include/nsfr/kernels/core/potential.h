// The potential of gravity, or the height of the bed, as the kernels see it.
#pragma once

#include "nsfr/kernels/core/batched_mesh.h"

namespace nsfr {

struct Dual;

/// For each of a rank's cells, in the order of their batches and lanes.
struct PotentialValues {
  std::vector<double> at_quadrature; ///< as [cell][node]
  std::vector<double> at_state;      ///< the same at the state's nodes
  /// As [cell][face][inside, outside][face node]: how far each side is lifted. Empty if none is.
  std::vector<double> rises;
  /// As [mortar][part][face node], in the coarse face's order. Only part 0 if there can be no step.
  std::vector<double> at_mortars;
  int per_mortar = 0;
};

/// The same in lanes.
template <typename Number>
class BatchPotential {
public:
  void set(const PotentialValues& values, const BatchedMesh& mesh) {
    n_quadrature_ = mesh.operators.quadrature.size();
    n_state_ = mesh.operators.state.size();
    n_rises_ = 2 * mesh.operators.quadrature.face_size();
    n_faces_ = mesh.operators.state.n_faces();
    // A stage needs only differences within a cell, and these must keep their digits in a float.
    at_quadrature_ = in_lanes(values.at_quadrature, n_quadrature_, mesh.n_batches(),
                              std::is_same_v<Scalar<Number>, float>);
    if (mesh.operators.overintegrated())
      at_state_ = in_lanes(values.at_state, n_state_, mesh.n_batches(), false);
    rises_ = in_lanes(values.rises, n_faces_ * n_rises_, mesh.n_batches(), false);
    n_mortar_ = values.per_mortar;
    at_mortars_ = in_lanes(values.at_mortars, n_mortar_, mesh.n_mortar_batches(), true);
    has_step_.assign(rises_.size() / n_rises_, false);
    for (std::size_t i = 0; i < rises_.size(); ++i)
      if (any(abs(rises_[i]) > Number(0.)))
        has_step_[i / n_rises_] = true;
  }

  /// These three are empty without a potential.
  ConstView<Number> at_quadrature(int batch) const {
    return view(at_quadrature_).block(batch, n_quadrature_);
  }
  ConstView<Number> at_state(int batch) const {
    return at_state_.empty() ? at_quadrature(batch) : view(at_state_).block(batch, n_state_);
  }
  ConstView<Number> at_mortars(int batch) const {
    return view(at_mortars_).block(batch, n_mortar_);
  }
  /// Empty unless some lane has a step at this face.
  ConstView<Number> rises(int batch, int face) const {
    const std::size_t index = std::size_t{1} * batch * n_faces_ + face;
    return has_step_.empty() || !has_step_[index] ? ConstView<Number>()
                                                  : view(rises_).block(index, n_rises_);
  }

private:
  static AlignedVector<Number> in_lanes(const std::vector<double>& by_cell, std::size_t per_cell,
                                        int n_batches, bool relative) {
    // A dual number's other lanes are its derivatives.
    constexpr int lanes = width_of<Number> / (std::is_same_v<Number, Dual> ? 2 : 1);
    AlignedVector<Number> result(by_cell.empty() ? 0 : n_batches * per_cell, Number(0.));
    for (std::size_t i = 0; i < result.size(); ++i)
      for (int l = 0; l < lanes; ++l) {
        const std::size_t cell = std::min(i / per_cell * lanes + l, by_cell.size() / per_cell - 1);
        lane(result[i], l) = static_cast<Scalar<Number>>(by_cell[cell * per_cell + i % per_cell] -
                                                         (relative ? by_cell[cell * per_cell] : 0));
      }
    return result;
  }

  int n_quadrature_ = 0, n_state_ = 0, n_rises_ = 0, n_faces_ = 0, n_mortar_ = 0;
  AlignedVector<Number> at_quadrature_, at_state_, rises_, at_mortars_;
  std::vector<bool> has_step_; ///< as [batch][face]
};

} // namespace nsfr
