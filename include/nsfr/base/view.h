// A stretch of an array that belongs to someone else, with its type and its length.
#pragma once

#include <cassert>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace nsfr {

/// As cheap as a pointer. A build without NDEBUG, such as the sanitizers', checks every access.
template <typename T>
class View {
  /// Whether an array of `Other` is one of T, perhaps with const added.
  template <typename Other>
  using IfEntries = std::enable_if_t<std::is_same_v<const Other, T> || std::is_same_v<Other, T>>;

public:
  View() = default;
  View(T* first, std::size_t count) : data_(first), size_(count) {}
  /// Of a whole vector or array.
  template <typename Array,
            typename = IfEntries<std::remove_pointer_t<decltype(std::declval<Array&>().data())>>>
  View(Array& array) : View(array.data(), array.size()) {}
  template <typename Other, typename = IfEntries<Other>>
  View(const View<Other>& other) : View(other.data(), other.size()) {}

  T* data() const { return data_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }
  T& operator[](std::size_t i) const {
    assert(i < size_);
    return data_[i];
  }

  /// All from entry `first` on.
  View from(std::size_t first) const {
    assert(first <= size_);
    return {data_ + first, size_ - first};
  }
  /// Block number `index`, if the entries come in blocks of `length`.
  View block(std::size_t index, std::size_t length) const {
    assert((index + 1) * length <= size_);
    return {data_ + index * length, length};
  }

  /// The same memory as larger or smaller items: doubles as SIMD batches, or those as states.
  /// The kernels are compiled without strict aliasing for this, their only cast of an array.
  template <typename Item>
  auto as() const {
    static_assert(sizeof(Item) % sizeof(T) == 0 || sizeof(T) % sizeof(Item) == 0);
    using Result = std::conditional_t<std::is_const_v<T>, const Item, Item>;
    return View<Result>(reinterpret_cast<Result*>(data_), size_ * sizeof(T) / sizeof(Item));
  }

private:
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

template <typename T>
using ConstView = View<const T>;

template <typename Array>
auto view(Array& array) {
  return View<std::remove_pointer_t<decltype(array.data())>>(array.data(), array.size());
}

template <typename T>
View<T> view_of_one(T& item) {
  return {&item, 1};
}

} // namespace nsfr
