// Sum factorisation: one-dimensional operators along all lines of a cell. Nothing here allocates.
#pragma once

#include "nsfr/base/aligned_vector.h"
#include "nsfr/kernels/core/cell_operators.h"

namespace nsfr {

/// out = matrix in, along each line. In place if the matrix is square.
template <typename Number>
void sweep(const Matrix& matrix, Lines lines, ConstView<Number> in, View<Number> out);

/// The values at the two ends of each line, as [side][face entry], by a matrix with two rows.
template <typename Number>
void sweep_to_faces(const Matrix& matrix, Lines lines, ConstView<Number> in, View<Number> faces);

/// The same for values at the quadrature nodes; a plain copy on Lobatto nodes.
template <typename Number>
void take_face_values(const CellOperators& operators, Lines lines, ConstView<Number> in,
                      View<Number> faces);

/// The same for one side.
template <typename Number>
void take_side_values(const CellOperators& operators, Lines lines, int side, ConstView<Number> in,
                      View<Number> face);

/// Moves both sides' `faces` towards the nearest values of `in`, each line by its share.
///
/// A value that is extrapolated across a jump goes wild, so a troubled line does this. To keep the
/// entropy balance it must then lift its face terms by the transpose, as the next function does.
template <typename Number>
void move_to_end_nodes(const CellOperators& operators, int direction, ConstView<Number> shares,
                       ConstView<Number> in, View<Number> faces);

/// For a `rate` that holds the lift of both sides' `faces`: gives each line's share of that to the
/// end nodes alone.
template <typename Number>
void lift_to_end_nodes(const CellOperators& operators, int direction, ConstView<Number> shares,
                       ConstView<Number> faces, View<Number> rate);

/// out = in + factor column (row · in), along each line. It may be in place.
template <typename Number>
void sweep_rank_one(const std::vector<double>& column, const std::vector<double>& row,
                    double factor, Lines lines, ConstView<Number> in, View<Number> out);

struct FaceFactors {
  double lower;
  double upper;
};

/// out = W⁻¹ (Eᵀ diag(factors) faces - Qᵀ in), or out += that.
template <typename Number>
void sweep_weak_derivative(const CellOperators& operators, Lines lines, ConstView<Number> in,
                           ConstView<Number> faces, FaceFactors factors, bool add,
                           View<Number> out);

/// Applies a matrix in every direction, through buffers of its own.
template <typename Number>
class TensorSweeper {
public:
  /// `capacity` is the most values that any input or output has.
  explicit TensorSweeper(int capacity) : buffers_(2 * capacity), capacity_(capacity) {}

  void apply(const Matrix& matrix, int dimension, int components, ConstView<Number> in,
             View<Number> out);

private:
  AlignedVector<Number> buffers_;
  int capacity_;
};

} // namespace nsfr
