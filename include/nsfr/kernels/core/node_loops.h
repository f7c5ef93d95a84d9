// Loops that apply a pointwise function to arrays of numbers.
#pragma once

#include "nsfr/kernels/core/physics.h"

namespace nsfr {

/// Entry i of an array of numbers, seen as an array of `Type`.
template <typename Type, typename Number>
const Type& at(ConstView<Number> values, int i) {
  return values.template as<Type>()[i];
}

/// out[i] = value_at(i), with everything that it calls inlined.
template <typename Number, typename Function>
[[gnu::flatten, gnu::noinline]] void fill_nodes(int count, View<Number> out,
                                                const Function value_at) {
  const auto typed = out.template as<decltype(value_at(0))>();
  for (int i = 0; i < count; ++i)
    typed[i] = value_at(i);
}

/// The same for a function that is long enough to hide some prefetching.
template <typename Number, typename Function>
[[gnu::flatten, gnu::noinline]] void fill_nodes(int count, View<Number> out,
                                                PrefetchQueue& prefetches,
                                                const Function value_at) {
  const auto typed = out.template as<decltype(value_at(0))>();
  PrefetchCursor cursor = prefetches.cursor;
  for (int i = 0; i < count; ++i) {
    cursor.fetch_some();
    typed[i] = value_at(i);
  }
  prefetches.cursor = cursor;
}

/// out[i] = function(law, inside[i], outside[i], normal[i])
template <typename Inside, typename Outside, typename Normal, typename Equation, typename Number,
          typename Function>
void fill_face(const Equation& law, const FaceStates<Number>& face, View<Number> out,
               PrefetchQueue& prefetches, const Function& function) {
  fill_nodes(face.count, out, prefetches, [=](int i) {
    return function(law, at<Inside>(face.inside, face.inside_node(i)), at<Outside>(face.outside, i),
                    at<Normal>(face.normals, i * face.normal_step));
  });
}

} // namespace nsfr
