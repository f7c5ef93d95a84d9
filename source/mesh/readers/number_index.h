// From the numbers that a file gives its nodes or elements, gaps and all, to their indices.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

namespace nsfr {

class NumberIndex {
public:
  void add(std::uint64_t number) {
    entries_.emplace_back(number, static_cast<int>(entries_.size()));
  }
  /// Before sort() only.
  std::uint64_t number_of(std::size_t index) const { return entries_[index].first; }

  /// Call when all are added. Gives a number that was added twice, if any was.
  std::optional<std::uint64_t> sort() {
    std::sort(entries_.begin(), entries_.end());
    for (std::size_t n = 1; n < entries_.size(); ++n)
      if (entries_[n].first == entries_[n - 1].first)
        return entries_[n].first;
    return std::nullopt;
  }

  /// -1 if it was not added.
  int find(std::uint64_t number) const {
    if (number - 1 < entries_.size() && entries_[number - 1].first == number)
      return entries_[number - 1].second;
    const auto entry = std::lower_bound(entries_.begin(), entries_.end(), std::pair(number, 0));
    return entry != entries_.end() && entry->first == number ? entry->second : -1;
  }

private:
  std::vector<std::pair<std::uint64_t, int>> entries_;
};

} // namespace nsfr
