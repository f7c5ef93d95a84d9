// Implements Model for a law. Including this instantiates the law's kernels.
#pragma once

#include "nsfr/kernels/core/model.h"
#include "nsfr/kernels/stage/law_physics.h"

namespace nsfr {

/// Defined and instantiated by source/registry/derivatives.cc.in.
template <typename Equation>
std::unique_ptr<Physics<Dual>> make_dual_physics(const Equation& law);

/// Likewise by single_precision.cc.in.
template <typename Equation>
std::unique_ptr<Physics<SingleSimd>> make_single_precision_physics(const Equation& law);

template <typename Equation>
class LawModel final : public Model {
  static constexpr int dim = Equation::dimension;
  using U = State<Equation, double>;

public:
  LawModel(Parameters& parameters, Form form) : law_(parameters, form), info_(law_.info()) {
    info_.potential = Equation::potential;
    info_.has_nonconservative_flux = Equation::has_nonconservative_flux;
  }

  const EquationInfo& info() const override { return info_; }
  BoundaryCondition read_boundary(Section& section) const override {
    return law_.read_boundary(section);
  }

  void to_conserved(const double* primitive, double* conserved) const override {
    std::copy_n(law_.to_conserved(read<U>(primitive)).entries, Equation::n_variables, conserved);
  }
  void to_primitive(const double* conserved, double* primitive) const override {
    std::copy_n(law_.to_primitive(read<U>(conserved)).entries, Equation::n_variables, primitive);
  }
  [[gnu::flatten]] void to_primitives(ConstView<Simd> conserved,
                                      View<Simd> primitive) const override {
    constexpr int n = Equation::n_variables;
    for (std::size_t first = 0; first < conserved.size(); first += n) {
      const State<Equation, Simd> u = at<State<Equation, Simd>>(conserved.from(first), 0);
      State<Equation, Simd> w;
      for (int l = 0; l < width_of<Simd>; ++l) {
        const U of_lane = law_.to_primitive(U::from([&](int c) { return lane(u[c], l); }));
        for (int c = 0; c < n; ++c)
          lane(w[c], l) = of_lane[c];
      }
      std::copy_n(w.entries, n, &primitive[first]);
    }
  }
  void lift([[maybe_unused]] double rise, [[maybe_unused]] double* conserved) const override {
    if constexpr (Equation::potential != PotentialKind::none)
      std::copy_n(law_.lifted(read<U>(conserved), rise).entries, Equation::n_variables, conserved);
  }
  std::vector<double> output(const double* primitive, const double* gradient) const override {
    return law_.output(read<U>(primitive), read<State<Equation, Vec<double, dim>>>(gradient));
  }
  double wave_speed(const double* conserved, const Point& normal) const override {
    return law_.wave_speed(read<U>(conserved), read<Vec<double, dim>>(normal.data()));
  }

  std::unique_ptr<Physics<Simd>> simd_physics() const override {
    return std::make_unique<LawPhysics<Equation, Simd>>(law_);
  }
  std::unique_ptr<Physics<Dual>> dual_physics() const override { return make_dual_physics(law_); }
  std::unique_ptr<Physics<SingleSimd>> single_precision_physics() const override {
    return make_single_precision_physics(law_);
  }
  std::unique_ptr<Physics<double>> single_lane_physics() const override {
    if constexpr (Equation::is_scalar)
      return std::make_unique<LawPhysics<Equation, double>>(law_);
    else
      return nullptr;
  }
  std::optional<ScalarForm> scalar_form() const override {
    if constexpr (Equation::is_scalar) {
      using Profile = typename Equation::FluxProfile;
      return ScalarForm{law_.settings().direction, law_.settings().split_weight,
                        Profile::template value<double>, Profile::template slope<double>};
    } else {
      return std::nullopt;
    }
  }

private:
  template <typename Item>
  static const Item& read(const double* values) {
    return at<Item, double>({values, sizeof(Item) / sizeof(double)}, 0);
  }

  Equation law_;
  EquationInfo info_;
};

} // namespace nsfr
