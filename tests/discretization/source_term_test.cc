#include <gmock/gmock.h>

#include "discretization/spatial_operator.h"
#include "support/solver.h"

namespace nsfr {
namespace {

using testing::HasSubstr;

struct Source {
  explicit Source(const Settings& settings)
      : solver(settings + Settings{"Equation/Name=euler", "Fields/Initial=1; 0; 1"} +
               periodic_box(1, "10")),
        spatial(solver.system->problem(), solver.system->mesh(), {}),
        term(solver.system->problem(), solver.system->mesh(), spatial.cells(), spatial.kernel()) {}

  Solver solver;
  SpatialOperator spatial;
  SourceTerm term;
};

TEST(SourceTerm, NamesTheEarliestValueThatWasNotFinite) {
  for (const Settings& quadrature : all_quadratures()) {
    Source source(Settings{"Fields/Source=0; 0; if(abs(x - 1.1) < 0.09, sqrt(1 - t), 0)"} +
                  quadrature);
    source.term.at(0.5);
    EXPECT_FALSE(source.term.fault());
    for (const double time : {2., 1.5, 1.75, 0.5})
      source.term.at(time);
    const std::string text = source.term.fault().value().complaint.text();
    EXPECT_THAT(text, HasSubstr("test.prm:1: Fields/Source: the source of energy is not finite"));
    EXPECT_THAT(text, testing::ContainsRegex("at \\(1\\.[01][0-9]*\\) at t = 1\\.5\\."));
  }
}

TEST(SourceTermParallel, IsTheSameOnAnyNumberOfRanks) {
  for (const Settings& quadrature : all_quadratures()) {
    // With u = 0 the rate is the source.
    const Settings settings = periodic_box(2, "5") + quadrature +
                              Settings{"Fields/Initial=0", "Fields/Source=sin(60*x*y - t)"};
    Solver together(settings);
    Solver alone(settings, MPI_COMM_SELF);
    const StateVector rate = together.rate();
    EXPECT_GT(together.largest(rate), 0.5);
    EXPECT_EQ(together.largest_difference(rate, alone, alone.rate()), 0);
  }
}

} // namespace
} // namespace nsfr
