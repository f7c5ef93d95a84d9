#pragma once

#include <memory>
#include <string>
#include <vector>

#include "nsfr/base/parameters.h"

namespace nsfr {

struct EddySettings;
class WallLaw;

/// How an outlet's data at one node describe the fluid that flows back in. `unit` is the outward
/// normal, of length 1.
class OutletRule {
public:
  virtual ~OutletRule() = default;

  /// Completes the data from the primitive variables of that fluid.
  virtual void set_backflow(const double* primitive, double* data) const = 0;
  /// With which fluid would enter, given the primitive variables inside. Negative if it leaves.
  virtual double inward_speed(const double* inside, const double* data,
                              const Point& unit) const = 0;
  /// Lets fluid enter at the outlet's own pressure up to this speed, at least.
  virtual void allow_inflow(double speed, const Point& unit, double* data) const = 0;
};

/// Every law's code for the type `state`, whose data are the state outside.
constexpr int state_boundary = 0;

/// A law's reading of one Boundary section. At each face node the law then gets a State of data.
struct BoundaryCondition {
  /// What the values must be, besides finite.
  enum class Values { any, positive, inward_vector, primitive_state };
  /// Formulas that fill the data from entry `offset` on. Other entries are zero.
  struct Data {
    Formulas formulas;
    int offset = 0;
    Values values = Values::any;
  };

  bool depends_on_time() const;

  int type = 0; ///< the law's own code
  std::string type_name;
  bool takes_state = false; ///< the data are the conserved variables of the key State
  std::vector<Data> data;

  /// Set by an outlet, which takes from State only what flows back in.
  std::shared_ptr<const OutletRule> outlet;
  Formulas backflow;                ///< empty if the case has no state to offer
  bool backflow_is_initial = false; ///< so it holds at t = 0, and may be unusable on a boundary

  /// Set by a modelled wall, whose data start with the sampling distance if the case gives one.
  std::shared_ptr<const WallLaw> wall_law;
  /// Set by a turbulent inlet, which adds them to the velocity of State.
  std::shared_ptr<const EddySettings> eddies;
};

/// Reads the key Type. The condition's type is its index in `types`, or -1 if it is at fault.
BoundaryCondition read_boundary_type(Section& section, const std::vector<std::string>& types);

} // namespace nsfr
