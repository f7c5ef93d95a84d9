// How a kernel reads and writes one batch of a vector in the layout of the state.
#pragma once

#include "nsfr/kernels/stage/kernel.h"

namespace nsfr {

/// In double precision the kernel works on the vector itself.
template <typename Number>
class BatchAccess {
public:
  explicit BatchAccess(int state_size) : size_(state_size) {}

  /// The memory that the batch takes.
  template <typename Value>
  View<Value> part(View<Value> vector, int batch) const {
    return vector.block(batch, size_ * width_of<Number>);
  }
  ConstView<Number> read(ConstView<double> vector, int batch) {
    return part(vector, batch).template as<Number>();
  }
  void write(ConstView<Number> values, View<double> vector, int batch) {
    const View<Number> target = part(vector, batch).template as<Number>();
    for (int i = 0; i < size_; ++i)
      target[i] = values[i];
  }

  /// Returns the new u. After changing that, call keep().
  View<Number> update(const StageUpdate& update, ConstView<Number> rate, int batch) {
    const View<Number> u = part(update.u, batch).template as<Number>();
    const View<Number> k = part(update.k, batch).template as<Number>();
    const Number a(update.a), b(update.b), dt(update.dt);
    const bool keeps_k = update.a != 0;
    for (int i = 0, size = size_; i < size; ++i) {
      const Number next = keeps_k ? a * k[i] + dt * rate[i] : dt * rate[i];
      k[i] = next;
      u[i] += b * next;
    }
    return u;
  }
  void keep(View<double> /*u*/, int /*batch*/) {}

private:
  int size_;
};

/// In single precision it works on a rounded copy of two batches. The update itself stays in double
/// precision, or the small change of one stage would be lost beside the state.
template <>
class BatchAccess<SingleSimd> {
public:
  explicit BatchAccess(int state_size) : size_(state_size), copy_(state_size) {}

  template <typename Value>
  View<Value> part(View<Value> vector, int batch) const {
    const std::size_t length = size_ * width_of<SingleSimd>;
    const View<Value> rest = vector.from(batch * length);
    return rest.block(0, std::min(length, rest.size()));
  }
  ConstView<SingleSimd> read(ConstView<double> vector, int batch) {
    const ConstView<Simd> values = part(vector, batch).as<Simd>();
    for_each_entry(values.size(),
                   [&, copy = halves()](int wide, int half) { copy[half] = narrow(values[wide]); });
    fill_missing_half(values.size());
    return copy_;
  }
  void write(ConstView<SingleSimd> values, View<double> vector, int batch) {
    const View<Simd> target = part(vector, batch).as<Simd>();
    for_each_entry(target.size(), [&, rounded = values.as<Half>()](int wide, int half) {
      target[wide] = widen(rounded[half]);
    });
  }

  View<SingleSimd> update(const StageUpdate& update, ConstView<SingleSimd> rate, int batch) {
    const View<Simd> u = part(update.u, batch).as<Simd>();
    const View<Simd> k = part(update.k, batch).as<Simd>();
    const Simd a(update.a), b(update.b), dt(update.dt);
    const bool keeps_k = update.a != 0;
    for_each_entry(u.size(), [=, copy = halves(), rates = rate.as<Half>()](int wide, int half) {
      const Simd change = dt * widen(rates[half]);
      const Simd next = keeps_k ? a * k[wide] + change : change;
      const Simd value = u[wide] + b * next;
      k[wide] = next;
      u[wide] = value;
      copy[half] = narrow(value);
    });
    fill_missing_half(u.size());
    return copy_;
  }
  /// Only a value that has changed gives up its double's digits.
  void keep(View<double> vector, int batch) {
    const View<Simd> u = part(vector, batch).as<Simd>();
    for_each_entry(u.size(), [&, copy = halves()](int wide, int half) {
      const Simd now = widen(copy[half]);
      u[wide] = select(now == widen(narrow(u[wide])), u[wide], now);
    });
  }

private:
  struct Half {
    using Register [[gnu::vector_size(sizeof(Simd) / 2)]] = float;
    Register lanes;
  };
  static Half narrow(const Simd& x) {
    return {__builtin_convertvector(Simd::register_type(x), Half::Register)};
  }
  static Simd widen(const Half& x) { return __builtin_convertvector(x.lanes, Simd::register_type); }

  View<Half> halves() { return view(copy_).as<Half>(); }
  /// Calls `work(index among the doubles, index among the halves)` for one or two batches.
  template <typename Work>
  void for_each_entry(std::size_t count, const Work work) const {
    const int size = size_;
    for (int part = 0, n_parts = static_cast<int>(count) / size; part < n_parts; ++part)
      for (int i = 0; i < size; ++i)
        work(part * size + i, 2 * i + part);
  }
  /// The lanes beyond a rank's last batch belong to no cell, but must hold some state.
  void fill_missing_half(std::size_t count) {
    for (int i = 0; static_cast<int>(count) == size_ && i < size_; ++i)
      halves()[2 * i + 1] = halves()[2 * i];
  }

  int size_;
  AlignedVector<SingleSimd> copy_;
};

} // namespace nsfr
