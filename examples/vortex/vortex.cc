// Uses nsfr from a deal.II program. doc/library.md explains it step by step.
#include <deal.II/base/function.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools.h>
#include <nsfr/simulation.h>

#include <cmath>
#include <iostream>

namespace {

using Simulation = nsfr::Simulation<2>;
constexpr unsigned n_variables = 4;
constexpr double heat_ratio = 1.4;

/// An exact solution: a vortex that the stream carries along x at speed 1.
class Vortex : public dealii::Function<2> {
public:
  explicit Vortex(double now) : dealii::Function<2>(n_variables, now) {}

  double value(const dealii::Point<2>& place, unsigned component) const override {
    const double x = place[0] - get_time();
    const double y = place[1];
    const double swirl = 0.5 * std::exp((1 - x * x - y * y) / 2);
    const double temperature = 1 - (heat_ratio - 1) / (2 * heat_ratio) * swirl * swirl;
    const double density = std::pow(temperature, 1 / (heat_ratio - 1));
    const double u = 1 - swirl * y;
    const double v = swirl * x;
    const double energy = density * (temperature / (heat_ratio - 1) + (u * u + v * v) / 2);
    const double conserved[n_variables] = {density, density * u, density * v, energy};
    return conserved[component];
  }
};

/// p / ρ^γ. It is 1 throughout the exact solution, so it shows where the scheme errs.
class Entropy : public dealii::DataPostprocessorScalar<2> {
public:
  Entropy() : dealii::DataPostprocessorScalar<2>("entropy", dealii::update_values) {}

  void evaluate_vector_field(const dealii::DataPostprocessorInputs::Vector<2>& input,
                             std::vector<dealii::Vector<double>>& output) const override {
    for (std::size_t i = 0; i < output.size(); ++i) {
      const dealii::Vector<double>& u = input.solution_values[i];
      const double pressure = (heat_ratio - 1) * (u[3] - (u[1] * u[1] + u[2] * u[2]) / (2 * u[0]));
      output[i][0] = pressure / std::pow(u[0], heat_ratio);
    }
  }
};

void set_vortex(Simulation& simulation) {
  Simulation::Vector u = simulation.solution();
  u.zero_out_ghost_values(); // deal.II writes only to a vector without them
  dealii::VectorTools::interpolate(simulation.mapping(), simulation.dof_handler(), Vortex(0), u);
  simulation.set_solution(u);
}

double density_error(const Simulation& simulation) {
  const dealii::DoFHandler<2>& dofs = simulation.dof_handler();
  const dealii::ComponentSelectFunction<2> density(0, n_variables);
  dealii::Vector<double> by_cell(dofs.get_triangulation().n_active_cells());
  dealii::VectorTools::integrate_difference(
      simulation.mapping(), dofs, simulation.solution(), Vortex(simulation.time()), by_cell,
      dealii::QGauss<2>(dofs.get_fe().degree + 4), dealii::VectorTools::L2_norm, &density);
  return dealii::VectorTools::compute_global_error(dofs.get_triangulation(), by_cell,
                                                   dealii::VectorTools::L2_norm);
}

void write_entropy(const Simulation& simulation) {
  const Simulation::Vector u = simulation.solution();
  const Entropy entropy;
  dealii::DataOut<2> out;
  out.attach_dof_handler(simulation.dof_handler());
  out.add_data_vector(u, simulation.variable_names());
  out.add_data_vector(u, entropy);
  out.build_patches(simulation.mapping(), simulation.dof_handler().get_fe().degree,
                    dealii::DataOut<2>::curved_inner_cells);
  out.write_vtu_with_pvtu_record("./", "entropy", 0, MPI_COMM_WORLD);
}

} // namespace

/// vortex CASE.prm [Section/Key=value ...]
int main(int argc, char** argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const bool speaks = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  try {
    nsfr::SimulationOptions options;
    for (int i = 2; i < argc; ++i)
      options.settings.emplace_back(argv[i]);
    Simulation simulation(argc > 1 ? argv[1] : "vortex.prm", options);

    set_vortex(simulation);
    for (const double time : {0., 0.5, 1.}) {
      simulation.advance_to(time);
      const double error = density_error(simulation);
      if (speaks)
        std::cout << "time " << simulation.time() << ": L2 error of the density " << error << "\n";
    }
    write_entropy(simulation);
  } catch (const std::exception& error) {
    if (speaks)
      std::cerr << error.what() << "\n";
    return 1;
  }
}
