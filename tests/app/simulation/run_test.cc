// The run: its rows, its endings, and going on from a checkpoint.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "app/simulation/memory.h"
#include "app/simulation/progress.h"
#include "nsfr/app/simulation/check.h"
#include "nsfr/output/checkpoint/checkpoint.h"
#include "support/run_support.h"
#include "support/scratch.h"

namespace nsfr {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const Settings line_wave{"Equation/Name=advection", "Equation/Velocity=1", "Mesh/Periodic=x",
                         "Fields/Exact=sin(pi*(x - t))", "Time/End=0.5"};

const Settings gas_wave{"Equation/Name=euler",
                        "Equation/Dimension=2",
                        "Mesh/Cells=5, 3",
                        "Mesh/Periodic=x",
                        "Mesh/Mapping=x + 0.1*sin(pi*y); y",
                        "Boundary default/Type=slip-wall",
                        "Fields/Exact=1 + 0.3*sin(pi*(x - 0.5*t)); 0.5; 0; 1",
                        "Time/End=0.4",
                        "Output/Probes=0.8, 1; 1.3, 0.2",
                        "Output/Forces=y-"};

TEST(AppRun, TakesTheFirstAndLastRows) {
  const RunResult result = run_quietly(line_wave + Settings{"Time/Step=0.02"});
  EXPECT_THAT(result.history.column("step"), ElementsAre(0, 10, 20, 25));
  EXPECT_EQ(result.history.column("time").back(), 0.5);
  EXPECT_EQ(result.rhs_evaluations, 5 * 25U);
  EXPECT_EQ(result.points, 32U);
  EXPECT_THAT(run_quietly(line_wave + Settings{"Time/Step=0.025"}).history.column("step"),
              ElementsAre(0, 10, 20));
}

TEST(AppRunParallel, DivergenceGivesTimeStepAndPlace) {
  const Scratch scratch(MPI_COMM_WORLD);
  const RunResult result =
      run_quietly(line_wave + Settings{"Time/Step=1", "Time/End=1000"}, scratch / "out");
  EXPECT_EQ(result.status, ExitStatus::diverged);
  EXPECT_THAT(result.message, ContainsRegex("at time [0-9]+, step [0-9]+: .* at \\([0-9.]+\\)"));
  EXPECT_THAT(content_of(scratch / "out/summary.json"), HasSubstr("\"status\": \"diverged\""));
  EXPECT_EQ(content_of(scratch / "out/history.csv").back(), '\n');
}

TEST(AppRunParallel, RefusesAMeshThatCannotFit) {
  const Settings huge = gas_wave + Settings{"Mesh/Cells=30000", "Scheme/Degree=15"};
  EXPECT_THAT(error_message([&] { run_quietly(huge); }),
              ContainsRegex("Mesh/Cells: .* need about .* TB"));
}

TEST(AppRun, FindsTheTightestControlGroup) {
  const Scratch scratch;
  create_directories(scratch / "job/step");
  create_directories(scratch / "memory/job");
  write_file(scratch / "job/memory.max", "4000\n");
  write_file(scratch / "job/step/memory.max", "max\n");
  write_file(scratch / "memory/job/memory.limit_in_bytes", "3000\n");
  EXPECT_EQ(control_group_limit("0::/job/step\n", scratch / ""), 4000);
  EXPECT_EQ(control_group_limit("5:cpu:/other\n4:memory:/job\n", scratch / ""), 3000);
  EXPECT_EQ(control_group_limit("0::/\n", scratch / ""), INFINITY);
}

TEST(AppRun, ShowsProgressOnOneLineOrAsALog) {
  TimeSettings settings;
  settings.end = 8;
  const auto shown = [&](bool terminal) {
    std::ostringstream out;
    Progress progress(out, terminal, settings, {});
    TimeState state;
    for (state.steps = 1; state.steps <= 200; ++state.steps) {
      state.time = 0.01 * static_cast<double>(state.steps);
      progress.update(state, 10 * state.time);
    }
    return out.str();
  };
  EXPECT_THAT(shown(true), AllOf(HasSubstr("\r"), Not(HasSubstr("\n"))));
  const std::string log = shown(false);
  EXPECT_THAT(log, AllOf(HasSubstr("time 0.01  step 1 "), HasSubstr("10 steps/s  1 min 18 s left"),
                         Not(HasSubstr("\r"))));
  EXPECT_LT(std::count(log.begin(), log.end(), '\n'), 12);
}

TEST(AppRun, CheckDescribesTheCase) {
  std::ostringstream out;
  std::vector<Complaint> warnings;
  check_case(case_from(gas_wave + Settings{"Time/Step=0.1"}), Communicator(MPI_COMM_WORLD), out,
             warnings);
  EXPECT_THAT(out.str(), AllOf(HasSubstr("15 cells of degree 3, 240 points"), HasSubstr("volume 4"),
                               HasSubstr("'y+': slip-wall, 5 faces"), HasSubstr("to the end: 4"),
                               HasSubstr("memory")));
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_THAT(warnings[0].cause, HasSubstr("stability limit"));
}

void expect_same_outputs(const std::filesystem::path& a, const std::filesystem::path& b) {
  const auto timeless_files = [](const std::filesystem::path& directory) {
    std::map<std::string, std::string> files;
    for (const std::string& name : names_in(directory))
      if (!is_checkpoint_name(name) && name != "nsfr-files.txt") {
        const std::string content = content_of(directory / name);
        files[name] = content.substr(0, content.find("\"timing\""));
      }
    return files;
  };
  auto files_a = timeless_files(a);
  auto files_b = timeless_files(b);
  EXPECT_EQ(files_a.size(), files_b.size());
  for (const auto& [name, content] : files_a)
    EXPECT_TRUE(content == files_b[name]) << name << " differs";
}

TEST(AppResumeParallel, GivesTheFilesOfAnUnbrokenRun) {
  const std::vector<Settings> cases{
      line_wave + Settings{"Time/Step=0.013", "Time/Integrator=rk4"},
      line_wave + Settings{"Mesh/Cells=2", "Scheme/Degree=9", "Time/Relaxation=true"},
      gas_wave,
      gas_wave + Settings{"Scheme/Quadrature=gauss", "Scheme/Correction=hu",
                          "Time/Integrator=adaptive", "Time/Tolerance=1e-7"},
      gas_wave + Settings{"Equation/Name=navier-stokes", "Equation/Viscosity=0.01"},
      gas_wave + Settings{"Fields/Initial=if(x<1, 1, 0.1); 0; 0; if(x<1, 1, 0.01)",
                          "Scheme/Quadrature=gauss", "Scheme/Shock capturing=true"}};
  for (const Settings& base : cases) {
    SCOPED_TRACE(base.back());
    const Scratch scratch(MPI_COMM_WORLD);
    const Settings lines =
        base + Settings{"Output/History every=2", "Output/Solution interval=0.25",
                        "Output/Checkpoint interval=0.3", "Output/Average from=0.02"};
    ASSERT_EQ(run_quietly(lines, scratch / "unbroken").status, ExitStatus::finished);
    // Ended by the count of steps, stopped by the wall time, and ended at a checkpoint's time.
    run_quietly(lines + Settings{"Time/Max steps=3"}, scratch / "broken");
    EXPECT_EQ(run_quietly(lines + Settings{"Time/Wall time=1e-6"}, scratch / "broken", true).status,
              ExitStatus::stopped);
    run_quietly(lines + Settings{"Time/End=0.3"}, scratch / "broken", true);
    run_quietly(lines, scratch / "broken", true);
    expect_same_outputs(scratch / "unbroken", scratch / "broken");
    EXPECT_EQ(list_checkpoints(scratch / "broken", Communicator(MPI_COMM_SELF)).size(), 2U);
  }
}

TEST(AppResumeParallel, GoesOnWithOtherRanks) {
  for (const Settings& base : {line_wave, gas_wave}) {
    const Scratch scratch(MPI_COMM_WORLD);
    const Settings lines = base + Settings{"Output/Checkpoint interval=1"};
    run_quietly(lines + Settings{"Time/Max steps=3"}, scratch / "out");
    if (Communicator(MPI_COMM_WORLD).is_root())
      run_quietly(lines + Settings{"Time/Max steps=6"}, scratch / "out", true, MPI_COMM_SELF);
    EXPECT_NEAR(run_quietly(lines, scratch / "out", true).errors.at(0).l2,
                run_quietly(lines).errors.at(0).l2, 1e-13);
  }
}

TEST(AppResumeParallel, RefusesAnotherProblemAndSaysWhatDiffers) {
  const Scratch scratch(MPI_COMM_WORLD);
  const Settings lines = gas_wave + Settings{"Output/Checkpoint interval=1", "Time/End=0.05"};
  run_quietly(lines, scratch / "out");
  const std::string history = content_of(scratch / "out/history.csv");
  const auto refusal = [&](const Settings& change) {
    return error_message([&] { run_quietly(lines + change, scratch / "out", true); });
  };
  EXPECT_THAT(refusal({"Mesh/Cells=3, 5"}), HasSubstr("mesh geometry was a box of 5"));
  EXPECT_THAT(refusal({"Mesh/Mapping=x + 0.11*sin(pi*y); y"}), HasSubstr("mesh mapping was"));
  EXPECT_THAT(refusal({"Equation/Gamma=1.3", "Scheme/Degree=4"}),
              AllOf(HasSubstr("Gamma was 1.4 and is now 1.3"),
                    HasSubstr("degree was 3 and is now 4"), HasSubstr("Initial checkpoint")));
  EXPECT_THAT(refusal({"Time/End=0.01"}), HasSubstr("after Time/End"));
  EXPECT_THAT(error_message([&] { run_quietly(lines, scratch / "out"); }),
              HasSubstr("--overwrite"));
  EXPECT_EQ(content_of(scratch / "out/history.csv"), history);
}

TEST(AppResumeParallel, ANewRunStartsAtAnotherDegree) {
  // A parabola that moves is exact at any degree from 2; at degree 1 its projection is known.
  const Settings parabola{"Equation/Name=advection",
                          "Equation/Velocity=1",
                          "Mesh/Cells=4",
                          "Boundary default/Type=state",
                          "Fields/Exact=(x - t)^2",
                          "Time/Step=0.001",
                          "Time/End=0.1",
                          "Output/Solution interval=none"};
  const Scratch scratch(MPI_COMM_WORLD);
  run_quietly(parabola + Settings{"Output/Checkpoint interval=1"}, scratch / "first");
  const Settings next =
      parabola + Settings{"Fields/Initial checkpoint=" + (scratch / "first").string()};

  const RunResult finer = run_quietly(next + Settings{"Scheme/Degree=5", "Scheme/Quadrature=gauss",
                                                      "Scheme/Correction=plus", "Time/End=0.2"});
  EXPECT_EQ(finer.history.column("time").front(), 0.1);
  EXPECT_EQ(finer.steps, 100U);
  EXPECT_LT(finer.errors.at(0).l2, 1e-8);
  const double width = 0.5;
  EXPECT_NEAR(run_quietly(next + Settings{"Scheme/Degree=1"}).errors.at(0).l2,
              width * width * std::sqrt(2. / 180), 1e-8);
}

TEST(AppCheckpoint, EveryFlippedBitAndEveryCutIsFound) {
  const Scratch scratch;
  const Settings lines = line_wave + Settings{"Mesh/Cells=2", "Output/Checkpoint interval=1"};
  run_quietly(lines, scratch / "out");
  const Communicator self(MPI_COMM_SELF);
  const std::string whole = content_of(list_checkpoints(scratch / "out", self).at(0));
  const auto damage = [&](const std::string& content) {
    write_file(scratch / "copy", content);
    return error_message([&] { CheckpointFile(scratch / "copy", self).read_records(self); });
  };
  EXPECT_EQ(damage(whole), "");
  for (std::size_t byte = 0; byte < whole.size(); ++byte) {
    std::string flipped = whole;
    flipped[byte] = static_cast<char>(flipped[byte] ^ 1 << byte % 8);
    EXPECT_NE(damage(flipped), "") << byte;
    EXPECT_NE(damage(whole.substr(0, byte)), "") << byte;
  }
}

} // namespace
} // namespace nsfr
