// Scalar laws u_t + div(a g(u)) = 0 with a constant vector a, and the entropy u²/2.
#pragma once

#include <variant>

#include "nsfr/base/parameters.h"
#include "nsfr/equations/law.h"

namespace nsfr {

enum class ScalarFlux { lax_friedrichs, conserving, central };
enum class ScalarBoundary { state, outflow };

struct ScalarSettings {
  std::string name;
  int dimension = 1;
  Point direction{};       ///< a
  double split_weight = 1; ///< α, the share of the conservative form
  ScalarFlux interface_flux = ScalarFlux::lax_friedrichs;

  EquationInfo info() const;
};

ScalarFlux read_scalar_flux(Parameters& parameters);
BoundaryCondition read_scalar_boundary(Section& section);

/// `Profile` gives g as value(u), g' as slope(u), and the two-point means split(a, b, α) and
/// conserving(a, b).
template <int dim, typename Profile>
class ScalarLaw : public Law<dim, 1> {
public:
  static constexpr bool is_scalar = true;
  using FluxProfile = Profile;

  struct VolumeFlux {
    Vec<double, dim> direction;
    double split_weight;

    template <typename T>
    Vec<T, 1> node(const Vec<T, 1>& u) const {
      return u;
    }
    template <typename T>
    Vec<T, 1> operator()(const Vec<T, 1>& a, const Vec<T, 1>& b, const Vec<T, dim>& normal) const {
      return {dot(normal, direction) * Profile::split(a[0], b[0], split_weight)};
    }
  };

  explicit ScalarLaw(const ScalarSettings& settings)
      : settings_(settings),
        direction_(Vec<double, dim>::from([&](int d) { return settings.direction[d]; })) {}

  const ScalarSettings& settings() const { return settings_; }
  EquationInfo info() const { return settings_.info(); }
  BoundaryCondition read_boundary(Section& section) const { return read_scalar_boundary(section); }

  Vec<double, 1> to_conserved(const Vec<double, 1>& u) const { return u; }
  Vec<double, 1> to_primitive(const Vec<double, 1>& u) const { return u; }
  std::vector<double> output(const Vec<double, 1>& u,
                             const Vec<Vec<double, dim>, 1>& /*gradient*/) const {
    return {u[0]};
  }

  template <typename T>
  Vec<T, 1> flux(const Vec<T, 1>& u, const Vec<T, dim>& normal) const {
    return {dot(normal, direction_) * Profile::value(u[0])};
  }
  template <typename T>
  T wave_speed(const Vec<T, 1>& u, const Vec<T, dim>& normal) const {
    return abs(dot(normal, direction_) * Profile::slope(u[0]));
  }
  template <typename T>
  T entropy(const Vec<T, 1>& u) const {
    return 0.5 * u[0] * u[0];
  }
  template <typename T>
  Vec<T, 1> entropy_variables(const Vec<T, 1>& u) const {
    return u;
  }
  template <typename T>
  Vec<T, 1> state_of(const Vec<T, 1>& entropy_variables) const {
    return entropy_variables;
  }

  std::variant<VolumeFlux> volume_flux() const {
    return VolumeFlux{direction_, settings_.split_weight};
  }

  template <typename T>
  Vec<T, 1> interface_flux(const Vec<T, 1>& inside, const Vec<T, 1>& outside,
                           const Vec<T, dim>& normal) const {
    if (settings_.interface_flux == ScalarFlux::conserving)
      return {dot(normal, direction_) * Profile::conserving(inside[0], outside[0])};
    return central_flux(*this, inside, outside, normal);
  }
  bool uses_lax_friedrichs() const {
    return settings_.interface_flux == ScalarFlux::lax_friedrichs;
  }

  template <typename T>
  Vec<T, 1> boundary_flux(int type, const Vec<T, 1>& inside, const Vec<T, 1>& data,
                          const Vec<T, dim>& normal) const {
    if (ScalarBoundary{type} == ScalarBoundary::outflow)
      return flux(inside, normal);
    return lax_friedrichs_flux(*this, inside, data, normal);
  }

private:
  ScalarSettings settings_;
  Vec<double, dim> direction_;
};

} // namespace nsfr
