// nsfr as a library. doc/library.md is its tutorial.
#pragma once

#include <deal.II/base/mpi.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace nsfr {

class Run;

/// What the program's command line would say.
struct SimulationOptions {
  /// Over those of the case file, each like "Scheme/Degree=4".
  std::vector<std::string> settings;
  /// Where the program's usual files go. If this is empty and the case sets no Output/Directory, no
  /// file is written.
  std::filesystem::path output;
  bool resume = false;    ///< go on from the newest checkpoint there
  bool overwrite = false; ///< an earlier run's checkpoints may be deleted
  MPI_Comm communicator = MPI_COMM_WORLD;
};

/// One case, from its file to its last step.
///
/// MPI must be running. All ranks must make the constructor's call and those that can change or
/// gather the solution together. Bad input, a solution that diverges and a failed write all throw a
/// std::runtime_error on every rank, with the message that the program would print.
template <int dim>
class Simulation {
public:
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  explicit Simulation(const std::filesystem::path& case_file,
                      const SimulationOptions& options = {});
  /// For the nsfr program, which has read the case already.
  explicit Simulation(std::unique_ptr<Run> run);
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Takes steps until time() is `time`, which may lie beyond Time/End.
  void advance_to(double time);
  /// Goes on to Time/End or to the steady state, and writes the last files. No step can follow.
  void finish();
  double time() const;

  /// The conserved variables, such as "density" and "momentum_x": one for each component.
  std::vector<std::string> variable_names() const;
  /// Its element is a system of FE_DGQ on the scheme's nodes, which are Lobatto's or Gauss's.
  const dealii::DoFHandler<dim>& dof_handler() const;
  /// The curved cells as the scheme sees them. Neither it nor a clone may outlive the simulation.
  const dealii::Mapping<dim>& mapping() const;

  /// A copy, with ghost values.
  Vector solution() const;
  /// Reads the entries that this rank owns. If it throws, the old solution stays.
  void set_solution(const Vector& solution);

private:
  std::unique_ptr<Run> run_;
};

} // namespace nsfr
