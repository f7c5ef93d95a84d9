#include "nsfr/time/time_stepper.h"

#include "nsfr/time/implicit/steady_stepper.h"
#include "nsfr/time/output_clock.h"
#include "time/explicit_stepper.h"
#include "time/implicit/sdirk_stepper.h"
#include "time/until_steady.h"

namespace nsfr {

StepFailure inadmissible_state(const Survey& survey, const OdeTraits& traits) {
  const std::string fault = traits.positive_variables.empty() ? "a value is not finite"
                                                              : "the " + traits.positive_variables +
                                                                    " is not positive and finite";
  return {fault + " at " + describe(survey.place, traits.dimension),
          "Start from a smoother state, or use a finer mesh", true};
}

bool has_ended(const TimeSettings& settings, const TimeState& state) {
  return has_reached(state.time, settings.end) ||
         (settings.max_steps && state.steps >= static_cast<std::uint64_t>(*settings.max_steps));
}

std::unique_ptr<TimeStepper> make_time_stepper(const TimeSettings& settings, OdeSystem& system) {
  if (settings.is_steady())
    return std::make_unique<SteadyStepper>(settings, system);
  if (settings.implicit)
    return std::make_unique<SdirkStepper>(settings, system);
  auto stepper = std::make_unique<ExplicitStepper>(settings, system);
  if (settings.steady_tolerance)
    return std::make_unique<UntilSteady>(std::move(stepper), *settings.steady_tolerance, system);
  return stepper;
}

} // namespace nsfr
