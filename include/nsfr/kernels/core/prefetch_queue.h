// Overlaps memory traffic with arithmetic.
//
// A batch reads and writes its arrays in a few bursts, and computes in between, when the hardware's
// prefetchers have nothing to follow. So the kernel lists what it will need soon, and the loops
// that only compute each fetch a little of that list.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "nsfr/base/view.h"

namespace nsfr {

/// Small enough to live in registers while a loop runs. Its addresses are never read from.
struct PrefetchCursor {
  using Address = const std::byte*;
  static constexpr int line_size = 64;
  static constexpr int chunk_size = 5 * line_size;

  void fetch_some() {
    if (next == end)
      return;
    const Address chunk = *next++;
#pragma GCC unroll 16
    for (int i = 0; i < chunk_size; i += line_size)
      __builtin_prefetch(chunk + i, 0, 2); // into the second-level cache
  }

  std::vector<Address>::iterator next{}, end{};
};

class PrefetchQueue {
public:
  void clear() { cursor.next = cursor.end = chunks_.begin(); }

  /// What does not fit is left to the hardware. It would not fit into the cache either.
  template <typename Value>
  void add(View<Value> values) {
    const std::size_t room = (chunks_.end() - cursor.end) * PrefetchCursor::chunk_size;
    const ConstView<std::byte> bytes = values.template as<std::byte>();
    auto end = cursor.end;
    for (std::size_t i = 0; i < std::min(bytes.size(), room); i += PrefetchCursor::chunk_size)
      *end++ = &bytes[i];
    cursor.end = end;
  }

  PrefetchCursor cursor;

private:
  static constexpr std::size_t capacity_in_bytes = 1 << 19;
  std::vector<PrefetchCursor::Address> chunks_ =
      std::vector<PrefetchCursor::Address>(capacity_in_bytes / PrefetchCursor::chunk_size);
};

} // namespace nsfr
