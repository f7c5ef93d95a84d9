// The two faces of a batch in one direction: their normals, both sides' states, and fluxes.
#pragma once

#include "nsfr/kernels/core/kernel_context.h"

namespace nsfr {

/// Both cells of a face compute its flux. That costs less than a second pass over memory.
/// Arrays are [side][face node][component].
template <typename Number>
class FacePair {
public:
  explicit FacePair(const KernelContext<Number>& context);

  void load(const StageInput& input, int batch, int direction);

  const Number* inside() const { return inside_.data(); }
  /// Outward.
  const Number* normals() const { return normals_.data(); }
  FaceStates<Number> side(int side) const;

  /// The outward numerical flux without its viscous part.
  void inviscid_flux(Number* flux);
  /// The values from behind one side, in our node order. A boundary lane reads its own slot.
  void load_neighbours(const double* slots, int components, int side, Number* out);

  /// Replaces the boundary lanes of `out` by the `size` values of `evaluate(type, values)`.
  template <typename Evaluate>
  void apply_boundaries(int side, int size, Number* out, const Evaluate& evaluate) {
    if (!context_.mesh.batches[batch_].at_boundary)
      return;
    const FaceSource* sources = &context_.mesh.sources[first_slot(side)];
    for (int l = 0; l < width; ++l) {
      const int type = sources[l].boundary;
      const auto has_type = [type](const FaceSource& source) { return source.boundary == type; };
      if (type < 0 || std::any_of(sources, sources + l, has_type))
        continue;
      Number types;
      for (int k = 0; k < width; ++k)
        lane(types, k) = sources[k].boundary;
      const auto applies = types == Number(static_cast<double>(type));
      evaluate(type, boundary_values_.data());
      for (int i = 0; i < size; ++i)
        out[i] = select(applies, boundary_values_[i], out[i]);
    }
  }

  std::size_t first_slot(int side) const {
    return context_.mesh.slot(batch_, 2 * direction_ + side);
  }

private:
  static constexpr int width = width_of<Number>;

  void gather(const double* slots, int slot_size, int components, const double* boundary_data,
              int side, Number* out);

  const KernelContext<Number>& context_;
  int batch_ = 0;
  int direction_ = 0;
  int n_nodes_;
  AlignedVector<Number> inside_, outside_, normals_, boundary_values_;
  AlignedVector<double> reordered_;
};

} // namespace nsfr
