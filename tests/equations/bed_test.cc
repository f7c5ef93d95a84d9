// Shallow water over a bed: rest, energy, and the exact steady flows over a bump.
#include <gmock/gmock.h>

#include "support/adapted_meshes.h"

namespace nsfr {
namespace {

const Settings basin{"Equation/Name=shallow-water", "Equation/Dimension=2", "Mesh/Cells=4",
                     "Boundary default/Type=slip-wall"};

Settings lake_over(const std::string& bed) {
  return {"Fields/Bottom=" + bed, "Fields/Initial=1 - (" + bed + "); 0; 0"};
}

/// A smooth one under curved cells, one with steps at faces, and one with a step inside cells.
std::vector<Settings> lakes() {
  return {warp(2) + lake_over("0.4*sin(3*x)*cos(2*y)"),
          lake_over("0.1*x*y + 0.4*(x > 1) - 2*(y < 0.5)"),
          warp(2) + lake_over("0.4*(x + y > 1.7)")};
}

TEST(BedParallel, ALakeRestsOverSmoothAndSteppedBeds) {
  const std::vector<Settings> features = {{},
                                          {"Scheme/Correction=plus"},
                                          {"Scheme/Interface flux=conserving"},
                                          {"Scheme/Form=conservative"},
                                          {"Mesh/Periodic=x, y"},
                                          {"Fields/Initial method=project"},
                                          {"Scheme/Shock capturing=true"}};
  for (const Settings& lake : lakes())
    for (const Settings& quadrature : all_quadratures())
      for (const Settings& feature : features) {
        Solver solver(basin + lake + quadrature + feature);
        EXPECT_LT(solver.largest(solver.rate()), 2e-11) << join(lake + quadrature + feature, " | ");
      }
}

TEST(BedParallel, ALakeRestsAcrossHangingFacesAndWhileTheMeshChanges) {
  for (const Settings& lake : lakes())
    for (const Settings& quadrature : all_quadratures()) {
      Solver solver(basin + lake + quadrature + scattered_levels(2, 1, true));
      ASSERT_GT(count_hanging_faces(solver), 0);
      EXPECT_LT(solver.largest(solver.rate()), 1e-10) << join(lake + quadrature, " | ");
      ASSERT_TRUE(solver.adapt(0.2));
      EXPECT_LT(solver.largest(solver.rate()), 1e-10) << join(lake + quadrature, " | ");
    }
}

TEST(BedParallel, ALakeRestsBesideADryLedge) {
  Solver solver(basin + Settings{"Fields/Bottom=2*(x > 1)",
                                 "Fields/Initial=if(x > 1, 1e-10, 1); 0; 0",
                                 "Scheme/Shock capturing=true", "Time/End=0.5"});
  const StateVector start = solver.u;
  EXPECT_LT(solver.largest_difference(solver.run().u, solver, start), 1e-11);
}

TEST(BedParallel, KeepsMassAndMakesNoEnergy) {
  for (const Settings& lake : lakes())
    for (const Settings& quadrature : all_quadratures()) {
      const auto energy_rate = [&](const Settings& scheme, const std::string& column) {
        Solver solver(basin + lake + quadrature + scheme + scattered_levels(1, 2) +
                      Settings{"Mesh/Periodic=x"});
        solver.perturb(0.05);
        const double rate = solver.history().at(column);
        solver.u = solver.rate();
        EXPECT_NEAR(solver.history().at("integral_height"), 0, 1e-12);
        return rate;
      };
      const Settings conserving{"Scheme/Interface flux=conserving"};
      EXPECT_NEAR(energy_rate(conserving, "entropy_rate"), 0, 1e-11);
      EXPECT_NEAR(energy_rate(conserving + Settings{"Scheme/Correction=plus"}, "entropy_balance"),
                  0, 1e-11);
      EXPECT_LT(energy_rate({}, "entropy_rate"), -1e-3);
    }
}

TEST(Bed, TheEnergyCountsTheHeightOfTheBed) {
  // g (h²/2 + h b) over the area 4.
  Solver solver(basin +
                Settings{"Fields/Bottom=x", "Fields/Initial=3; 0; 0", "Equation/Gravity=2"});
  EXPECT_NEAR(solver.history().at("entropy"), 2 * (4.5 + 3) * 4, 1e-12);
}

/// The root of h + b + q² / (2 g h²) = head. `branch` is 0 for the slow flow, and 1 for the fast.
std::string height_of(const std::string& bed, const std::string& head, const std::string& branch) {
  const std::string depth = "(" + head + " - " + bed + ")";
  return depth + "/3*(1 + 2*cos((acos(max(-1, 1 - 27*q^2/(4*9.81*" + depth + "^3))) - 2*pi*(" +
         branch + "))/3))";
}

Settings river(const std::string& constants, const std::string& bed, const std::string& height) {
  return {"Equation/Name=shallow-water", "Mesh/Upper corner=20",
          "Boundary default/Type=state", "Fields/Constants=" + constants,
          "Fields/Bottom=" + bed,        "Fields/Exact=" + height + "; q/(" + height + ")"};
}

TEST(Bed, SmoothFlowsOverABumpConvergeAtTheDesignOrder) {
  const std::string bed = "0.2*exp(-(x - 10)^2/4)";
  const Settings slow = river("q=4.42", bed, height_of(bed, "2.25", "0"));
  const Settings fast = river("q=4.42", bed, height_of(bed, "4", "1"));
  // This one passes through the speed of its waves at the crest.
  const Settings critical =
      river("q=1.53", bed, height_of(bed, "0.2 + 1.5*cbrt(q^2/9.81)", "x > 10"));
  const Settings scheme{"Scheme/Quadrature=gauss", "Time/End=20"};
  for (const Settings& flow :
       {slow, fast, critical, slow + Settings{"Time/Integrator=steady", "Time/End="}})
    EXPECT_GT(observed_order(scheme + flow, 40, 80), 3.5) << flow.back();
}

TEST(Bed, AHydraulicJumpStaysInItsPlace) {
  // At x = 11.666 the fast flow from the crest and the slow flow behind have equal momentum fluxes.
  const std::string bed = "max(0, 0.2 - 0.05*(x - 10)^2)";
  const std::string height = "if(x < 11.666, " +
                             height_of(bed, "0.2 + 1.5*cbrt(q^2/9.81)", "x > 10") + ", " +
                             height_of(bed, "0.33 + q^2/(2*9.81*0.33^2)", "0") + ")";
  const auto error = [&](const std::string& cells) {
    Solver solver(river("q=0.18", bed, height) +
                  Settings{"Scheme/Shock capturing=true", "Time/End=40", "Mesh/Cells=" + cells});
    return error_norms(*solver.run().system, 40, solver.u).at(0).l1;
  };
  // A jump of 0.18 that is off by half a cell would give 0.009.
  const double fine = error("200");
  EXPECT_LT(fine, 0.009);
  EXPECT_LT(fine, 0.5 * error("50"));
}

TEST(Bed, ADryBedIsRefusedWithARemedyThatWorks) {
  const auto ritter = [](const std::string& film) {
    return Settings{"Equation/Name=shallow-water",
                    "Mesh/Lower corner=-5",
                    "Mesh/Upper corner=5",
                    "Mesh/Cells=100",
                    "Scheme/Shock capturing=true",
                    "Time/End=0.6",
                    "Boundary default/Type=slip-wall",
                    "Fields/Constants=c=sqrt(9.81), film=" + film,
                    "Fields/Initial=if(x < 0, 1, film); 0",
                    "Fields/Exact=max(0, min(1, (2 - x/(c*t))/3))^2; 0"};
  };
  EXPECT_THAT(error_message([&] { Solver{ritter("0")}; }),
              testing::HasSubstr("thin film of water, such as 1e-10"));
  EXPECT_LT(Solver(ritter("1e-10")).run().l2_error(), 0.01);
}

} // namespace
} // namespace nsfr
