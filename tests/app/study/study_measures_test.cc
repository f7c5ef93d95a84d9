#include "nsfr/app/study/study_measures.h"

#include <gtest/gtest.h>

namespace nsfr {
namespace {

TEST(StudyMeasures, JudgesEnergyByItsRateAndItsHistory) {
  StudySettings settings;
  settings.rate_tolerance = 1e-12;
  settings.drift_tolerance = 1e-8;
  const auto verdicts = [&](double rate, double middle, double last) {
    RunResult result;
    const double unit = 1e20;
    result.history = {{"step", "energy", "energy_rate"},
                      {{0, unit, 0}, {1, middle * unit, rate * unit}, {2, last * unit, 0}}};
    const Values values = measure(result, settings);
    return std::get<std::string>(values.at("conserved")) + " " +
           std::get<std::string>(values.at("monotone"));
  };
  EXPECT_EQ(verdicts(1e-14, 1 + 1e-10, 1), "yes yes");
  EXPECT_EQ(verdicts(-1e-3, 1, 1), "no yes");
  EXPECT_EQ(verdicts(0, 0.9, 0.8), "no yes");
  EXPECT_EQ(verdicts(1e-10, 1, 1), "no no");
  EXPECT_EQ(verdicts(-1, 0.8, 0.9), "no no");
}

} // namespace
} // namespace nsfr
