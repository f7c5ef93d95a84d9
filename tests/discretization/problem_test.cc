// Settings that cannot work are refused with their cause.
#include <gmock/gmock.h>

#include "support/box_mesh_file.h"
#include "support/solver.h"

namespace nsfr {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string refusal(const Settings& settings) {
  return error_message([&] { Solver solver(settings); });
}

const Settings burgers = periodic_box(2, "2") + Settings{"Fields/Initial=1"};
const Settings gas = burgers + Settings{"Equation/Name=euler", "Fields/Initial=1; 0; 0; 1"};

TEST(ProblemParallel, BoundariesAndConditionsMustMatch) {
  const Settings open = gas + Settings{"Mesh/Periodic=x", "Boundary y-/Type=slip-wall"};
  EXPECT_THAT(refusal(open), AllOf(HasSubstr("no condition is given for 'y+'"),
                                   HasSubstr("The mesh has 'y-', 'y+'")));
  EXPECT_THAT(refusal(open + Settings{"Boundary top/Type=slip-wall"}),
              AllOf(HasSubstr("test.prm:"), HasSubstr("no boundary 'top'"), HasSubstr("'y-', 'y+'"),
                    HasSubstr("no condition is given for 'y+'")));
  for (const std::string misspelt : {"y++", "defualt"})
    EXPECT_THAT(refusal(open + Settings{"Boundary " + misspelt + "/Type=slip-wall"}),
                AllOf(HasSubstr("no boundary '" + misspelt), Not(HasSubstr("no condition"))));
  EXPECT_THAT(refusal(open + Settings{"Boundary y+/Type=no-slip-wall"}),
              HasSubstr("Equation/Name = navier-stokes"));
  EXPECT_THAT(refusal(open + Settings{"Boundary y+/Type=pressure-outlet"}),
              HasSubstr("Pressure: a pressure-outlet needs this"));
  EXPECT_THAT(
      refusal(open + Settings{"Boundary y+/Type=pressure-outlet", "Boundary y+/Pressure=-1"}),
      HasSubstr("is -1 at ("));
  EXPECT_EQ(refusal(open + Settings{"Boundary default/Type=outflow"}), "");
}

TEST(ProblemParallel, BadValuesAreRefusedWithTheirPlaceOnAllRanks) {
  EXPECT_THAT(refusal(gas + Settings{"Fields/Initial=1; 0; 0; if(x > 1.9 && y > 1.9, -3, 1)"}),
              HasSubstr("Fields/Initial: pressure is -3 at (2, 2)"));
  EXPECT_THAT(refusal(burgers + Settings{"Fields/Initial=1/(x + y)"}),
              HasSubstr("u is not finite at (0, 0)"));
  EXPECT_THAT(refusal(burgers + Settings{"Mesh/Mapping=x + 0.5*sin(pi*x); y"}),
              AllOf(HasSubstr("Mesh/Mapping"), HasSubstr("inverted near (")));
}

TEST(Problem, MatrixKernelsServeOnlyWhatThePaperCovers) {
  EXPECT_THAT(refusal(gas + Settings{"Scheme/Form=classical-split"}),
              HasSubstr("only scalar laws"));
  EXPECT_THAT(refusal(burgers + warp(2) + Settings{"Scheme/Kernel=matrix-weak"}),
              HasSubstr("parallelograms"));
  EXPECT_THAT(refusal(burgers + Settings{"Scheme/Form=classical-split", "Scheme/Kernel=tuned"}),
              HasSubstr("no classical-split form"));
  EXPECT_EQ(Solver(burgers + Settings{"Scheme/Basis=legendre"}).system->summary().kernel,
            "matrix-strong");
}

TEST(Problem, OnlyMatrixKernelsOverlookTheNoiseInAMeshFile) {
  BoxMeshFile box{2, {3, 3, 1}};
  box.warp = [](const Point& p) {
    return Point{p[0] + 1e-11 * p[0] * (2 - p[0]) * p[1] * (2 - p[1]), p[1], 0};
  };
  const TemporaryFile file(box.text());
  const Settings noisy{"Equation/Dimension=2", "Mesh/File=" + file.path(), "Mesh/Periodic=x, y",
                       "Fields/Initial=1"};
  EXPECT_GT(Solver(noisy).system->summary().skewed_cells, 0U);
  EXPECT_NEAR(Solver(noisy + Settings{"Scheme/Kernel=matrix-weak"}).system->summary().volume, 4,
              1e-10);
}

TEST(Problem, AMisspeltEquationCausesNoFurtherMessages) {
  const std::string message = error_message([] {
    Parameters parameters = parameters_from(gas + Settings{"Equation/Name=eular"});
    Parameters reference;
    declare_all_problems(reference);
    read_problem(parameters);
    parameters.finish(reference);
  });
  EXPECT_THAT(message, AllOf(HasSubstr("'euler'"), Not(HasSubstr("\n"))));
}

TEST(Problem, OnlyACellWithABentEdgeCountsAsCurved) {
  const auto counts = [](const std::string& mapping) {
    const DiscretizationSummary summary =
        Solver({"Equation/Dimension=2", "Mesh/Cells=3", "Mesh/Mapping=" + mapping,
                "Fields/Initial=1", "Boundary default/Type=state"})
            .system->summary();
    return std::pair<int, int>(summary.skewed_cells, summary.curved_cells);
  };
  EXPECT_EQ(counts("x + y/3; y"), std::pair(0, 0));
  EXPECT_EQ(counts("x; y*(1 + x)"), std::pair(9, 0));              // trapezia
  EXPECT_EQ(counts("1e-6*exp(x); 1e-6*tanh(y)"), std::pair(9, 0)); // stretched rectangles
  EXPECT_EQ(counts("x; y + 1e-4*x^2"), std::pair(9, 9));
}

} // namespace
} // namespace nsfr
