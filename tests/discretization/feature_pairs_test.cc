// Every pair of features, in cases drawn with a seed. Each case must be refused with a message, or
// give what it gives on one rank in double precision, whether or not its cache is built again.
#include <gtest/gtest.h>

#include <set>

#include "support/adapted_meshes.h"
#include "support/box_mesh_file.h"

namespace nsfr {
namespace {

/// The ways to set one feature.
using Feature = std::vector<Settings>;
using Choice = std::vector<std::size_t>;

std::vector<Feature> features(const std::string& turned_mesh) {
  return {{{"Mesh/Cells=3"},
           Settings{"Mesh/Cells=5, 2"} + warp(2),
           {"Mesh/File=" + turned_mesh, "Mesh/Refinements=1"}},
          {{"Equation/Name=euler"},
           {"Equation/Name=navier-stokes", "Equation/Viscosity=0.01"},
           {"Equation/Name=navier-stokes", "Equation/Subgrid model=wale"}},
          {{}, {"Equation/Bulk velocity=0.1, 0"}},
          all_quadratures(),
          {{"Scheme/Correction=dg"}, {"Scheme/Correction=plus"}},
          {{}, {"Scheme/Interface flux=roe"}, {"Scheme/Interface flux=hllc"}},
          {{}, scattered_levels(1, 4)},
          {{}, {"Scheme/Shock capturing=true"}},
          {{}, {"Scheme/Precision=single"}},
          {{},
           {"Time/Integrator=ssprk33"},
           {"Time/Integrator=lsrk412"},
           {"Time/Relaxation=true"},
           {"Time/Local steps=true"},
           {"Time/Integrator=sdirk2", "Time/Tolerance=1e-12"}},
          {{},
           {"Fields/Source=0.1*sin(x - t); 0; 0.1*(y < 1); 0"},
           {"Fields/Source=0; -density*velocity_x; 0; 0", "Fields/Sponge rate=x^2"}},
          {{}, {"Equation/Gravity=0.2, -0.5"}, {"Fields/Potential=0.1*x*y"}},
          {{"Mesh/Periodic=x, y"},
           {"Boundary default/Type=farfield"},
           {"Boundary default/Type=slip-wall", "Boundary x-/Type=total-inlet",
            "Boundary x-/Total pressure=1.05", "Boundary x-/Total temperature=1",
            "Boundary x+/Type=pressure-outlet", "Boundary x+/Pressure=1 + t"},
           {"Equation/Name=navier-stokes", "Equation/Viscosity=0.001",
            "Boundary default/Type=wall-model", "Boundary x-/Type=turbulent-inlet",
            "Boundary x-/Reynolds stresses=0.01; 0.002; 0.005", "Boundary x-/Length scale=0.5",
            "Boundary x-/Convection velocity=0.3, 0"}}};
}

bool is_meant_to_be_refused(const Settings& settings) {
  const auto has = [&](const std::string& setting) { return contains(settings, setting); };
  const bool single = has("Scheme/Precision=single"), captures = has("Scheme/Shock capturing=true");
  const bool needs_one_time =
      has("Equation/Bulk velocity=0.1, 0") || has("Boundary default/Type=wall-model");
  const bool has_gravity = has("Equation/Gravity=0.2, -0.5") || has("Fields/Potential=0.1*x*y");
  return (has("Time/Local steps=true") && (single || needs_one_time || has_gravity)) ||
         (has("Time/Integrator=sdirk2") && single) ||
         (has("Time/Relaxation=true") && (single || captures || has("Scheme/Correction=plus")));
}

void try_case(const Settings& settings) {
  SCOPED_TRACE(join(settings, " | "));
  Solver reference(settings + Settings{"Scheme/Precision=double"}, MPI_COMM_SELF);
  Solver unbroken(settings), rebuilt(settings);
  ASSERT_EQ(rebuilt.try_step(), "");
  rebuilt.rebuild();
  for (Solver* solver : {&reference, &unbroken, &rebuilt})
    ASSERT_EQ(solver->try_run(), "");
  EXPECT_LT(unbroken.largest_difference(unbroken.u, reference, reference.u),
            contains(settings, "Scheme/Precision=single") ? 2e-5 : 1e-10);
  EXPECT_EQ(rebuilt.largest_difference(rebuilt.u, unbroken, unbroken.u), 0);
}

TEST(FeaturePairsParallel, EachPairWorksOrIsRefused) {
  std::mt19937 random(2);
  BoxMeshFile box{2, {2, 2, 1}};
  box.symmetry = [&](int /*cell*/) { return random() % n_cell_symmetries(2); };
  const TemporaryFile file(box.text());
  const std::vector<Feature> all = features(file.path());

  // A refused case shows nothing of its other pairs, so those are drawn again.
  std::set<std::array<std::size_t, 4>> tried, refused;
  for (int draw = 0; draw < 1000; ++draw) {
    Settings settings{"Equation/Dimension=2", "Scheme/Degree=2", "Time/Step=0.005",
                      "Time/End=0.015",
                      "Fields/Initial=1 + 0.2*sin(pi*(x + y)); 0.3*cos(pi*y); 0.1*sin(pi*x); 1"};
    Choice choice;
    for (const Feature& feature : all) {
      choice.push_back(random() % feature.size());
      settings = settings + feature[choice.back()];
    }
    const bool is_refused = is_meant_to_be_refused(settings);
    bool is_new = false;
    for (std::size_t a = 0; a < all.size(); ++a)
      for (std::size_t b = 0; b < a; ++b)
        is_new =
            (is_refused ? refused : tried).insert({a, choice[a], b, choice[b]}).second || is_new;
    if (is_new && is_refused)
      EXPECT_NE(error_message([&] { Solver{settings}; }), "") << join(settings, " | ");
    else if (is_new)
      try_case(settings);
  }

  std::size_t n_pairs = 0;
  for (std::size_t a = 0; a < all.size(); ++a)
    for (std::size_t b = 0; b < a; ++b)
      n_pairs += all[a].size() * all[b].size();
  EXPECT_EQ(tried.size(), n_pairs - 9); // the nine that is_meant_to_be_refused() names
}

} // namespace
} // namespace nsfr
