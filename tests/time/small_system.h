// A few ordinary differential equations, with which the time stepper can be watched closely.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "nsfr/discretization/linearization.h"
#include "nsfr/time/time_stepper.h"

namespace nsfr {

/// The entropy is Σ u²/2 if it is quadratic, and else Σ exp(u).
class SmallSystem : public OdeSystem {
public:
  using Values = std::vector<double>;
  using Rate = std::function<Values(double, const Values&)>;

  SmallSystem(Values initial, Rate f) : initial_(std::move(initial)), f_(std::move(f)) {}

  OdeTraits properties;
  std::function<double(const Values&)> wave_rate = [](const Values&) { return 1.; };
  std::function<bool(const Values&)> is_admissible = [](const Values&) { return true; };
  double diffusion_rate = 0;
  double trouble = 0;

  // What the stepper has asked for.
  mutable int n_vectors = 0;
  int n_limits = 0;
  std::vector<double> rate_times;
  std::vector<LowStorageStage> stages;
  std::uint64_t last_stage_revision = 0;

  static Values values(const StateVector& u) { return {u.data(), u.data() + u.size()}; }
  StateVector initial_state() const {
    StateVector u(initial_.size());
    std::copy(initial_.begin(), initial_.end(), u.edit());
    return u;
  }

  const OdeTraits& traits() const override { return properties; }
  StateVector make_vector() const override {
    ++n_vectors;
    return StateVector(initial_.size());
  }
  void rate(double time, const StateVector& u, StateVector& dudt) override {
    rate_times.push_back(time);
    const Values f = f_(time, values(u));
    std::copy(f.begin(), f.end(), dudt.edit());
  }
  double rate_and_entropy_rate(double time, const StateVector& u, StateVector& dudt) override {
    rate(time, u, dudt);
    return entropy_slope(u, dudt);
  }
  void advance(const LowStorageStage& stage, StateVector& u, StateVector& k) override {
    stages.push_back(stage);
    rate_times.push_back(stage.time);
    const Values f = f_(stage.time, values(u));
    for (std::size_t i = 0; i < f.size(); ++i) {
      k.edit()[i] = (stage.a == 0 ? 0 : stage.a * k.data()[i]) + stage.dt * f[i];
      u.edit()[i] += stage.b * k.data()[i];
    }
    limit(u);
    last_stage_revision = u.revision();
  }
  void limit(StateVector& /*u*/) override { ++n_limits; }
  Survey survey(double /*time*/, const StateVector& u) override {
    const bool finite = std::isfinite(sum(u, u, [](double x, double) { return x; }));
    const double waves = wave_rate(values(u));
    return {waves,       diffusion_rate, trouble * waves, 0, finite && is_admissible(values(u)),
            {0.25, 0, 0}};
  }
  double entropy(const StateVector& u) override {
    return sum(u, u, [&](double x, double) {
      return properties.quadratic_entropy ? x * x / 2 : std::exp(x);
    });
  }
  double entropy_slope(const StateVector& u, const StateVector& direction) override {
    return sum(u, direction, [&](double x, double d) {
      return (properties.quadratic_entropy ? x : std::exp(x)) * d;
    });
  }
  double relative_error(const StateVector& error, const StateVector& u) override {
    const double square = sum(error, error, std::multiplies<>());
    return square == 0 ? 0 : std::sqrt(square / sum(u, u, std::multiplies<>()));
  }
  std::unique_ptr<Linearization> make_linearization() override { return nullptr; }

private:
  template <typename Term>
  static double sum(const StateVector& a, const StateVector& b, const Term& term) {
    double total = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
      total += term(a.data()[i], b.data()[i]);
    return total;
  }

  Values initial_;
  Rate f_;
};

} // namespace nsfr
