// Overlaps memory traffic with arithmetic.
//
// A batch reads and writes its arrays in a few bursts, and computes in between, when the hardware's
// prefetchers have nothing to follow. So the kernel lists what it will need soon, and the loops
// that only compute each fetch a little of that list.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace nsfr {

/// Small enough to live in registers while a loop runs.
struct PrefetchCursor {
  static constexpr int line_size = 8; ///< in doubles
  static constexpr int chunk_size = 5 * line_size;

  void fetch_some() {
    if (next == end)
      return;
    const double* chunk = *next++;
#pragma GCC unroll 16
    for (int i = 0; i < chunk_size; i += line_size)
      __builtin_prefetch(chunk + i, 0, 2); // into the second-level cache
  }

  const double** next = nullptr;
  const double** end = nullptr;
};

class PrefetchQueue {
public:
  void clear() { cursor.next = cursor.end = chunks_.data(); }

  /// What does not fit is left to the hardware. It would not fit into the cache either.
  void add(const double* start, std::size_t count) {
    const std::size_t room = chunks_.data() + chunks_.size() - cursor.end;
    const double** end = cursor.end;
    count = std::min(count, room * PrefetchCursor::chunk_size);
    for (std::size_t i = 0; i < count; i += PrefetchCursor::chunk_size)
      *end++ = start + i;
    cursor.end = end;
  }

  PrefetchCursor cursor;

private:
  static constexpr std::size_t capacity_in_doubles = 1 << 16;
  std::vector<const double*> chunks_ =
      std::vector<const double*>(capacity_in_doubles / PrefetchCursor::chunk_size);
};

} // namespace nsfr
