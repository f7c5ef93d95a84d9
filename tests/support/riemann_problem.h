// The exact solution of the Riemann problem for an ideal gas, with or without a vacuum.
#pragma once

#include <algorithm>
#include <cmath>

namespace nsfr {

struct GasSide {
  double density;
  double velocity;
  double pressure;
};

class RiemannProblem {
public:
  RiemannProblem(const GasSide& left, const GasSide& right, double gamma)
      : left_(left), right_(right), gamma_(gamma) {
    // The two sides' velocities behind their waves approach each other as the pressure rises.
    double low = 0;
    double high = 1e6 * std::max(left.pressure, right.pressure);
    for (int i = 0; i < 200; ++i) {
      star_pressure_ = (low + high) / 2;
      (velocity_behind(left_) > -velocity_behind(mirrored(right_)) ? low : high) = star_pressure_;
    }
  }

  double star_pressure() const { return star_pressure_; }
  double star_velocity() const { return velocity_behind(left_); }

  /// On the ray x / t = `speed`.
  GasSide on_ray(double speed) const {
    return speed < star_velocity() ? on_left(left_, speed)
                                   : mirrored(on_left(mirrored(right_), -speed));
  }
  double density(double speed) const { return on_ray(speed).density; }

private:
  static GasSide mirrored(const GasSide& side) {
    return {side.density, -side.velocity, side.pressure};
  }
  double sound_speed(const GasSide& side) const {
    return std::sqrt(gamma_ * side.pressure / side.density);
  }
  double shock_mass_flux(const GasSide& side) const {
    return std::sqrt(side.density * ((gamma_ + 1) * star_pressure_ + (gamma_ - 1) * side.pressure) /
                     2);
  }

  /// Of a wave that runs to the left into `side`.
  double velocity_behind(const GasSide& side) const {
    if (star_pressure_ > side.pressure)
      return side.velocity - (star_pressure_ - side.pressure) / shock_mass_flux(side);
    const double sound_ratio =
        std::pow(star_pressure_ / side.pressure, (gamma_ - 1) / (2 * gamma_));
    return side.velocity + 2 * sound_speed(side) / (gamma_ - 1) * (1 - sound_ratio);
  }

  GasSide on_left(const GasSide& side, double speed) const {
    const double behind = velocity_behind(side);
    if (star_pressure_ > side.pressure) {
      const double shock = side.velocity - shock_mass_flux(side) / side.density;
      return speed < shock
                 ? side
                 : GasSide{shock_mass_flux(side) / (behind - shock), behind, star_pressure_};
    }
    const double in_fan =
        (2 + (gamma_ - 1) * (side.velocity - speed) / sound_speed(side)) / (gamma_ + 1);
    const double at_tail = std::pow(star_pressure_ / side.pressure, (gamma_ - 1) / (2 * gamma_));
    const double sound_ratio = std::clamp(in_fan, at_tail, 1.);
    return {side.density * std::pow(sound_ratio, 2 / (gamma_ - 1)),
            side.velocity + 2 * sound_speed(side) / (gamma_ - 1) * (1 - sound_ratio),
            side.pressure * std::pow(sound_ratio, 2 * gamma_ / (gamma_ - 1))};
  }

  GasSide left_, right_;
  double gamma_;
  double star_pressure_ = 0;
};

} // namespace nsfr
