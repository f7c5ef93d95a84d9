// A rank's cells as the kernels see them: in batches, one cell to a SIMD lane.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "nsfr/base/aligned_vector.h"
#include "nsfr/base/simd.h"
#include "nsfr/kernels/core/cell_operators.h"

namespace nsfr {

/// Where the values behind one face of one cell are found.
struct FaceSource {
  std::uint32_t index = 0; ///< the neighbour's face number, or the place among the boundary faces
  std::int16_t boundary = -1; ///< the law's code for the condition, or -1 inside the domain
  std::uint8_t orientation = 0;
};

struct Batch {
  int n_cells = 0; ///< further lanes repeat the last cell
  bool curved = false;
  bool at_boundary = false;
  std::size_t geometry = 0; ///< where it starts in BatchedMesh::geometry
};

/// A hanging face: where its traces are, by face number. Its results go to face numbers of its own,
/// and to the cells these look like neighbours that hand over a flux.
struct Mortar {
  std::uint32_t coarse = 0;
  /// In the order of the coarse face's corners. One that this rank does not need is `coarse`.
  std::array<std::uint32_t, 4> fine{};
  std::uint8_t orientation = 0; ///< of the fine faces, seen from the coarse one
  /// Its face nodes' weights times their normals, which point out of the coarse cell. They are
  /// given for the coarse face, then halved along its first direction, then along its second.
  /// Each of these is [part][face node][component].
  std::vector<double> areas;

  std::uint32_t face(int part) const { return part == 0 ? coarse : fine[part - 1]; }
};

/// Where a cell's geometry lies in its list of numbers. An affine cell stores a single node.
struct GeometryLayout {
  GeometryLayout(const CellOperators& operators, bool curved) {
    const int dimension = operators.state.dimension;
    const int n_nodes = curved ? operators.quadrature.size() : 1;
    metric_stride = n_nodes * dimension;
    quadrature_inverse_jacobian = dimension * metric_stride;
    inverse_jacobian = quadrature_inverse_jacobian + (operators.overintegrated() ? n_nodes : 0);
    least_jacobian = inverse_jacobian + (curved ? operators.state.size() : 1);
    size = least_jacobian + 1;
  }

  /// Where an affine cell has what this layout has at entry i.
  int affine_entry(int i, const CellOperators& operators) const {
    const GeometryLayout affine(operators, false);
    const int dimension = operators.state.dimension;
    return i < quadrature_inverse_jacobian ? i / metric_stride * dimension + i % dimension
           : i < least_jacobian            ? affine.inverse_jacobian
                                           : affine.least_jacobian;
  }

  int metric_stride; ///< the metrics J aᵏ come first, as [k][quadrature node][component]
  int quadrature_inverse_jacobian;
  int inverse_jacobian; ///< at the state's nodes
  int least_jacobian;
  int size;
};

template <typename Number>
class BatchGeometry {
public:
  BatchGeometry(ConstView<Number> values, const CellOperators& operators, bool curved)
      : values_(values), layout_(operators, curved), step_(curved ? 1 : 0) {}

  ConstView<Number> values() const { return values_.block(0, layout_.size); }
  bool curved() const { return step_ != 0; }
  /// Multiplies a node's index: 0 on affine cells, which so need no code of their own.
  int step() const { return step_; }

  ConstView<Number> metric(int direction) const {
    return values_.block(direction, layout_.metric_stride);
  }
  const Number& inverse_jacobian(int state_node) const {
    return values_[layout_.inverse_jacobian + step_ * state_node];
  }
  const Number& quadrature_inverse_jacobian(int node) const {
    return values_[layout_.quadrature_inverse_jacobian + step_ * node];
  }
  const Number& least_jacobian() const { return values_[layout_.least_jacobian]; }

private:
  ConstView<Number> values_;
  GeometryLayout layout_;
  int step_;
};

/// In place, for a state's worth of values.
template <typename Number>
void divide_by_jacobian(const CellOperators& operators, BatchGeometry<Number> geometry,
                        View<Number> values) {
  if (!geometry.curved()) {
    const Number factor = geometry.inverse_jacobian(0);
    for (Number& value : values.block(0, operators.state_size()))
      value *= factor;
    return;
  }
  with_line_size<Number, 1>(operators.n_variables, [&](auto n_variables) {
    for (int i = 0, n_nodes = operators.state.size(); i < n_nodes; ++i) {
      const Number factor = geometry.inverse_jacobian(i);
      for (int c = 0; c < n_variables; ++c)
        values[i * n_variables + c] *= factor;
    }
  });
}

/// A trace is the state on one face of one cell. It is stored for each cell on its own, so that any
/// cell can be any other's neighbour at the same cost, and ranks can exchange traces as they are.
struct BatchedMesh {
  BatchedMesh(CellOperators cell_operators, int simd_width)
      : operators(std::move(cell_operators)), width(simd_width) {}

  int n_batches() const { return static_cast<int>(batches.size()); }
  /// The faces of other ranks' cells follow those of the last batch.
  std::size_t face_number(int batch, int face, int lane = 0) const {
    return (static_cast<std::size_t>(batch) * operators.state.n_faces() + face) * width + lane;
  }
  /// batch × width + lane, for a face of this rank.
  int position_at(std::size_t face) const {
    return static_cast<int>(face / face_number(1, 0) * width + face % width);
  }
  int n_fine_faces() const { return 1 << (operators.state.dimension - 1); }
  int n_mortar_batches() const { return static_cast<int>(mortars.size()) / width; }
  /// Those of the mortars come last. Part 0 is for the coarse cell, and the others for the fine.
  std::size_t mortar_face(int batch, int part, int lane = 0) const {
    return sources.size() + n_remote_faces +
           (static_cast<std::size_t>(batch) * (1 + n_fine_faces()) + part) * width + lane;
  }
  std::size_t n_face_numbers() const { return mortar_face(n_mortar_batches(), 0); }
  bool is_hanging(const FaceSource& source) const {
    return source.boundary < 0 && source.index >= mortar_face(0, 0);
  }
  /// Where a batch starts in a vector in the layout of the state.
  std::size_t state_offset(int batch) const {
    return static_cast<std::size_t>(batch) * operators.state_size() * width;
  }
  template <typename Number>
  BatchGeometry<Number> geometry_of(int batch) const {
    const ConstView<Scalar<Number>> values = [this] {
      if constexpr (std::is_same_v<Scalar<Number>, float>)
        return view(single_geometry);
      else
        return view(geometry);
    }();
    return {values.from(batches[batch].geometry).template as<Number>(), operators,
            batches[batch].curved};
  }

  CellOperators operators;
  int width;
  std::vector<Batch> batches;
  std::vector<FaceSource> sources; ///< by face number
  std::size_t n_remote_faces = 0;
  std::vector<Mortar> mortars; ///< in whole batches, one to a lane
  /// Whether a pass may leave batches out. No flux is handed over then.
  bool has_local_steps = false;
  AlignedVector<double> geometry;
  AlignedVector<float> single_geometry; ///< in its place, for a kernel in single precision
  /// For each orientation, the neighbour's number of each of our face nodes.
  std::vector<std::vector<int>> face_node_orders;
};

} // namespace nsfr
