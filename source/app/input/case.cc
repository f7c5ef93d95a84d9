#include "nsfr/app/input/case.h"

#include <optional>

#include "nsfr/app/input/study_settings.h"

namespace nsfr {

Case read_case(Parameters& parameters) {
  Problem problem = read_problem(parameters);
  TimeSettings time = read_time_settings(parameters, problem);
  OutputSettings output = read_output_settings(parameters, problem);
  AdaptivitySettings adaptivity = read_adaptivity_settings(parameters, problem, time.is_steady());
  return {std::move(problem), time, std::move(output), std::move(adaptivity)};
}

Case read_whole_case(Parameters& parameters, const Communicator& communicator) {
  std::optional<Case> settings;
  communicator.fail_together([&] {
    settings.emplace(read_case(parameters));
    parameters.finish(all_parameters());
  });
  return std::move(settings).value();
}

std::string record_of(Parameters parameters) {
  parameters.set("Output/Directory", "");
  parameters.section("Output").ignore("Directory", "");
  return parameters.record();
}

const Parameters& all_parameters() {
  static const Parameters all = [] {
    Parameters parameters;
    declare_all_problems(parameters);
    read_case(parameters);
    read_study_settings(parameters);
    return parameters;
  }();
  return all;
}

} // namespace nsfr
