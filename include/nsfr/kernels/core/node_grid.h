// A cell's tensor product of nodes, seen as lines. Values are stored [z][y][x][component].
#pragma once

#include <type_traits>

#include "nsfr/base/point.h"
#include "nsfr/operators/line_operators.h"

namespace nsfr {

/// Entry j of line (o, i) is at (o n + j) inner + i. The line meets a face at entry o inner + i.
struct Lines {
  int inner;
  int outer;
};

struct NodeGrid {
  int dimension = 1;
  int n = 1; ///< nodes on a line

  int size() const { return n * face_size(); }
  int face_size() const { return dimension == 1 ? 1 : dimension == 2 ? n : n * n; }
  int n_faces() const { return 2 * dimension; }
  Lines lines(int direction, int components = 1) const {
    return {components * power(n, direction), power(n, dimension - 1 - direction)};
  }
};

constexpr int max_line_size = max_degree + 1 + max_overintegration;
template <typename Number>
inline constexpr int largest_compiled_line = 9;

/// Calls `work(n)` with n as a compile-time constant up to degree 8, and as an int above.
template <typename Number, int candidate = 2, typename Work>
void with_line_size(int n, const Work& work) {
  if constexpr (candidate > largest_compiled_line<Number>)
    work(n);
  else if (n == candidate)
    work(std::integral_constant<int, candidate>());
  else
    with_line_size<Number, candidate + 1>(n, work);
}

/// The length of an array that holds a line, for either kind of size.
template <typename Size>
inline constexpr int line_capacity = Size::value;
template <>
inline constexpr int line_capacity<int> = max_line_size;

} // namespace nsfr
