#pragma once

#include "nsfr/kernels/core/sweeps.h"

#include "nsfr/base/simd.h"

namespace nsfr {

/// Calls `work(line, o, i)` with a copy of each line (o, i) of `in`.
template <typename Size, typename Number, typename Work>
void for_each_line(Size n, Lines lines, ConstView<Number> in, const Work& work) {
  for (int o = 0; o < lines.outer; ++o)
    for (int i = 0; i < lines.inner; ++i) {
      const int start = o * n * lines.inner + i;
      Number line[line_capacity<Size>];
      line[0] = in[start];
      for (int j = 1; j < n; ++j)
        line[j] = in[start + j * lines.inner];
      work(ConstView<Number>(line, n), o, i);
    }
}

template <typename Size, typename Row, typename Number>
Number row_times_line(Size n, const Row& row, ConstView<Number> line) {
  Number sum = row[0] * line[0];
  for (int j = 1; j < n; ++j)
    sum += row[j] * line[j];
  return sum;
}

/// A copy that stores cannot alias, so that the compiler may keep it in registers.
template <typename Size, typename Number>
struct LocalRow {
  LocalRow(Size n, ConstView<double> source, double factor = 1) {
    for (int j = 0; j < n; ++j)
      entries[j] = factor * source[j];
  }
  Scalar<Number> entries[line_capacity<Size>] = {};
};

template <typename Number>
void sweep(const Matrix& matrix, Lines lines, ConstView<Number> in, View<Number> out) {
  with_line_size<Number>(
      matrix.columns(), [=, rows = matrix.rows(), entries = entries_of(matrix)](auto n) {
        for_each_line(n, lines, in, [=](ConstView<Number> line, int o, int i) {
          for (int r = 0; r < rows; ++r)
            out[(o * rows + r) * lines.inner + i] = row_times_line(n, entries.from(r * n), line);
        });
      });
}

template <typename Number>
void sweep_to_faces(const Matrix& matrix, Lines lines, ConstView<Number> in, View<Number> faces) {
  with_line_size<Number>(matrix.columns(), [&](auto n) {
    const LocalRow<decltype(n), Number> lower(n, entries_of(matrix));
    const LocalRow<decltype(n), Number> upper(n, entries_of(matrix).from(n));
    for_each_line(n, lines, in, [=](ConstView<Number> line, int o, int i) {
      faces[o * lines.inner + i] = row_times_line(n, lower.entries, line);
      faces[(lines.outer + o) * lines.inner + i] = row_times_line(n, upper.entries, line);
    });
  });
}

template <typename Number>
void take_side_values(const CellOperators& operators, Lines lines, int side, ConstView<Number> in,
                      View<Number> face) {
  if (operators.faces_are_nodes()) {
    const int n = operators.quadrature.n;
    for (int o = 0; o < lines.outer; ++o)
      for (int i = 0; i < lines.inner; ++i)
        face[o * lines.inner + i] = in[(o * n + side * (n - 1)) * lines.inner + i];
    return;
  }
  with_line_size<Number>(operators.quadrature.n, [&](auto n) {
    const LocalRow<decltype(n), Number> row(n, entries_of(operators.to_faces).from(side * n));
    for_each_line(n, lines, in, [=](ConstView<Number> line, int o, int i) {
      face[o * lines.inner + i] = row_times_line(n, row.entries, line);
    });
  });
}

template <typename Number>
void take_face_values(const CellOperators& operators, Lines lines, ConstView<Number> in,
                      View<Number> faces) {
  if (!operators.faces_are_nodes()) {
    sweep_to_faces<Number>(operators.to_faces, lines, in, faces);
    return;
  }
  for (int side = 0; side < 2; ++side)
    take_side_values<Number>(operators, lines, side, in,
                             faces.from(side * lines.outer * lines.inner));
}

template <typename Number>
void move_to_end_nodes(const CellOperators& operators, int direction, ConstView<Number> shares,
                       ConstView<Number> in, View<Number> faces) {
  const int n_lines = operators.quadrature.face_size();
  const int components = static_cast<int>(faces.size()) / (2 * n_lines);
  const ConstView<int> nearest = view(operators.nearest_nodes).block(direction, 2 * n_lines);
  for (int i = 0; i < 2 * n_lines; ++i)
    for (int c = 0; c < components; ++c) {
      Number& value = faces[i * components + c];
      value += shares[i < n_lines ? i : i - n_lines] * (in[nearest[i] * components + c] - value);
    }
}

template <typename Number>
void lift_to_end_nodes(const CellOperators& operators, int direction, ConstView<Number> shares,
                       ConstView<Number> faces, View<Number> rate) {
  const int n = operators.quadrature.n;
  const int n_lines = operators.quadrature.face_size();
  const int components = static_cast<int>(faces.size()) / (2 * n_lines);
  const int stride = operators.quadrature.lines(direction, components).inner;
  const ConstView<int> starts = view(operators.nearest_nodes).block(2 * direction, n_lines);
  for (int side = 0; side < 2; ++side)
    for (int j = 0; j < n; ++j) {
      const double at_end = j == side * (n - 1) ? 1 / operators.line.rule.weights[j] : 0;
      const double change = at_end - operators.lift(side, j);
      for (int l = 0; l < n_lines; ++l)
        for (int c = 0; c < components; ++c)
          rate[starts[l] * components + j * stride + c] +=
              change * shares[l] * faces[(side * n_lines + l) * components + c];
    }
}

template <typename Number>
void sweep_rank_one(const std::vector<double>& column, const std::vector<double>& row,
                    double factor, Lines lines, ConstView<Number> in, View<Number> out) {
  with_line_size<Number>(static_cast<int>(row.size()), [&](auto n) {
    const LocalRow<decltype(n), Number> take(n, row);
    const LocalRow<decltype(n), Number> give(n, column, factor);
    for_each_line(n, lines, in, [=](ConstView<Number> line, int o, int i) {
      const Number amount = row_times_line(n, take.entries, line);
      for (int j = 0; j < n; ++j)
        out[(o * n + j) * lines.inner + i] = line[j] + give.entries[j] * amount;
    });
  });
}

template <typename Number>
void sweep_weak_derivative(const CellOperators& operators, Lines lines, ConstView<Number> in,
                           ConstView<Number> faces, FaceFactors factors, bool add,
                           View<Number> out) {
  with_line_size<Number>(operators.quadrature.n, [&](auto n) {
    const LocalRow<decltype(n), Number> lift_lower(n, entries_of(operators.lift), factors.lower);
    const LocalRow<decltype(n), Number> lift_upper(n, entries_of(operators.lift).from(n),
                                                   factors.upper);
    Scalar<Number> derivative[line_capacity<decltype(n)> * line_capacity<decltype(n)>];
    std::copy_n(operators.weak_derivative.data(), n * n, derivative);
    const auto sweep_with = [&](auto faces_are_nodes) {
      for_each_line(n, lines, in, [=, &derivative](ConstView<Number> line, int o, int i) {
        const Number lower = faces[o * lines.inner + i];
        const Number upper = faces[(lines.outer + o) * lines.inner + i];
        for (int j = 0; j < n; ++j) {
          Number& target = out[(o * n + j) * lines.inner + i];
          Number value = add ? target : Number(0.);
          for (int k = 0; k < n; ++k)
            value += derivative[j * n + k] * line[k];
          if (!faces_are_nodes || j == 0)
            value += lift_lower.entries[j] * lower;
          if (!faces_are_nodes || j == n - 1)
            value += lift_upper.entries[j] * upper;
          target = value;
        }
      });
    };
    if (operators.faces_are_nodes())
      sweep_with(std::true_type());
    else
      sweep_with(std::false_type());
  });
}

template <typename Number>
void TensorSweeper<Number>::apply(const Matrix& matrix, int dimension, int components,
                                  ConstView<Number> in, View<Number> out) {
  if (dimension == 0)
    std::copy_n(in.begin(), components, out.begin());
  for (int d = 0; d < dimension; ++d) {
    View<Number> target = d + 1 == dimension ? out : view(buffers_).from(d * capacity_);
    sweep<Number>(
        matrix, {components * power(matrix.rows(), d), power(matrix.columns(), dimension - 1 - d)},
        in, target);
    in = target;
  }
}

} // namespace nsfr
