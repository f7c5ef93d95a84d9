#pragma once

#include "nsfr/kernels/core/sweeps.h"

#include "nsfr/base/simd.h"

namespace nsfr {

/// Calls `work(line, o, i)` with a copy of each line (o, i) of `in`.
template <typename Size, typename Number, typename Work>
void for_each_line(Size n, Lines lines, const Number* in, const Work& work) {
  for (int o = 0; o < lines.outer; ++o)
    for (int i = 0; i < lines.inner; ++i) {
      const int start = o * n * lines.inner + i;
      Number line[line_capacity<Size>];
      line[0] = in[start];
      for (int j = 1; j < n; ++j)
        line[j] = in[start + j * lines.inner];
      work(line, o, i);
    }
}

template <typename Size, typename Number>
Number row_times_line(Size n, const double* row, const Number* line) {
  Number sum = row[0] * line[0];
  for (int j = 1; j < n; ++j)
    sum += row[j] * line[j];
  return sum;
}

/// A copy that stores cannot alias, so that the compiler may keep it in registers.
template <typename Size>
struct LocalRow {
  LocalRow(Size n, const double* source, double factor = 1) {
    for (int j = 0; j < n; ++j)
      entries[j] = factor * source[j];
  }
  double entries[line_capacity<Size>] = {};
};

template <typename Number>
void sweep(const Matrix& matrix, Lines lines, const Number* in, Number* out) {
  with_line_size<Number>(
      matrix.columns(), [=, rows = matrix.rows(), entries = matrix.data()](auto n) {
        for_each_line(n, lines, in, [=](const Number* line, int o, int i) {
          for (int r = 0; r < rows; ++r)
            out[(o * rows + r) * lines.inner + i] = row_times_line(n, entries + r * n, line);
        });
      });
}

template <typename Number>
void sweep_to_faces(const Matrix& matrix, Lines lines, const Number* in, Number* faces) {
  with_line_size<Number>(matrix.columns(), [&](auto n) {
    const LocalRow lower(n, matrix.data());
    const LocalRow upper(n, matrix.data() + n);
    for_each_line(n, lines, in, [=](const Number* line, int o, int i) {
      faces[o * lines.inner + i] = row_times_line(n, lower.entries, line);
      faces[(lines.outer + o) * lines.inner + i] = row_times_line(n, upper.entries, line);
    });
  });
}

template <typename Number>
void take_face_values(const CellOperators& operators, Lines lines, const Number* in,
                      Number* faces) {
  if (!operators.faces_are_nodes()) {
    sweep_to_faces(operators.to_faces, lines, in, faces);
    return;
  }
  const int n = operators.quadrature.n;
  for (int o = 0; o < lines.outer; ++o)
    for (int i = 0; i < lines.inner; ++i) {
      faces[o * lines.inner + i] = in[o * n * lines.inner + i];
      faces[(lines.outer + o) * lines.inner + i] = in[(o * n + n - 1) * lines.inner + i];
    }
}

template <typename Number>
void sweep_rank_one(const std::vector<double>& column, const std::vector<double>& row,
                    double factor, Lines lines, const Number* in, Number* out) {
  with_line_size<Number>(static_cast<int>(row.size()), [&](auto n) {
    const LocalRow take(n, row.data());
    const LocalRow give(n, column.data(), factor);
    for_each_line(n, lines, in, [=](const Number* line, int o, int i) {
      const Number amount = row_times_line(n, take.entries, line);
      for (int j = 0; j < n; ++j)
        out[(o * n + j) * lines.inner + i] = line[j] + give.entries[j] * amount;
    });
  });
}

template <typename Number>
void sweep_weak_derivative(const CellOperators& operators, Lines lines, const Number* in,
                           const Number* faces, FaceFactors factors, bool add, Number* out) {
  with_line_size<Number>(operators.quadrature.n, [&](auto n) {
    const LocalRow lift_lower(n, operators.lift.data(), factors.lower);
    const LocalRow lift_upper(n, operators.lift.data() + n, factors.upper);
    const double* derivative = operators.weak_derivative.data();
    for_each_line(n, lines, in, [=](const Number* line, int o, int i) {
      const Number lower = faces[o * lines.inner + i];
      const Number upper = faces[(lines.outer + o) * lines.inner + i];
      for (int j = 0; j < n; ++j) {
        const Number value = row_times_line(n, derivative + j * n, line) +
                             lift_lower.entries[j] * lower + lift_upper.entries[j] * upper;
        Number& target = out[(o * n + j) * lines.inner + i];
        target = add ? target + value : value;
      }
    });
  });
}

template <typename Number>
void TensorSweeper<Number>::apply(const Matrix& matrix, int dimension, int components,
                                  const Number* in, Number* out) {
  if (dimension == 0)
    std::copy_n(in, components, out);
  for (int d = 0; d < dimension; ++d) {
    Number* target = d + 1 == dimension ? out : &buffers_[d * capacity_];
    sweep(matrix,
          {components * power(matrix.rows(), d), power(matrix.columns(), dimension - 1 - d)}, in,
          target);
    in = target;
  }
}

} // namespace nsfr
