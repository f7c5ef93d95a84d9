#include "equations/euler/outlet_rule.h"

#include <algorithm>
#include <cmath>

namespace nsfr {
namespace {

class GasOutletRule final : public OutletRule {
public:
  GasOutletRule(double gamma, int dimension) : gamma_(gamma), dimension_(dimension) {}

  /// The gas keeps its entropy and velocity as it comes to the outlet's pressure.
  void set_backflow(const double* primitive, double* data) const override {
    std::copy_n(primitive, dimension_ + 1, data);
    data[0] *= std::pow(pressure(data) / pressure(primitive), 1 / gamma_);
  }

  /// Behind a shock to the outlet's pressure. The same formula is near enough for a rarefaction.
  double inward_speed(const double* inside, const double* data, const Point& unit) const override {
    const double mass_flux = std::sqrt(
        inside[0] * ((gamma_ + 1) * pressure(data) + (gamma_ - 1) * pressure(inside)) / 2);
    return (pressure(data) - pressure(inside)) / mass_flux - dot(velocity(inside), unit);
  }

  void allow_inflow(double speed, const Point& unit, double* data) const override {
    const double sound = std::sqrt(gamma_ * pressure(data) / data[0]);
    const double lacking = std::max(0., std::min(speed, sound) + dot(velocity(data), unit));
    for (int d = 0; d < dimension_; ++d)
      data[1 + d] -= lacking * unit[d];
  }

private:
  double pressure(const double* primitive) const { return primitive[dimension_ + 1]; }
  Point velocity(const double* primitive) const {
    Point result{};
    std::copy_n(primitive + 1, dimension_, result.begin());
    return result;
  }

  double gamma_;
  int dimension_;
};

} // namespace

std::shared_ptr<const OutletRule> make_gas_outlet_rule(double gamma, int dimension) {
  return std::make_shared<GasOutletRule>(gamma, dimension);
}

} // namespace nsfr
