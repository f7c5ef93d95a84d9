// The library's face: a Run, with its solution as deal.II's vector.
#include "nsfr/simulation.h"

#include <deal.II/dofs/dof_tools.h>

#include "app/simulation/run.h"
#include "nsfr/app/input/case_file.h"
#include "nsfr/base/text.h"
#include "nsfr/mesh/forest/deal_ii_access.h"

namespace nsfr {
namespace {

Communicator running_communicator(MPI_Comm handle) {
  if (!dealii::Utilities::MPI::job_supports_mpi())
    throw input_error({}, "MPI has not been started",
                      "Make a dealii::Utilities::MPI::MPI_InitFinalize before any Simulation");
  return Communicator(handle);
}

Parameters read_parameters(const std::filesystem::path& path, const SimulationOptions& options,
                           const Communicator& communicator) {
  CaseFile file = read_case_file(path, communicator);
  const Origin origin{"SimulationOptions::settings", 0, ""};
  for (const std::string& text : options.settings) {
    const Setting setting = split_assignment(text, origin);
    if (setting.key.empty())
      throw input_error(origin, cite(text) + " is not a setting", "Write it as Section/Key=value");
    file.override_with(setting);
  }
  if (const Block* study = file.content.find("Study"))
    throw input_error(study->origin, "a Simulation is one run, and a study is many",
                      "Leave the Study section out, and make a Simulation for each member");
  return file.parameters();
}

std::unique_ptr<Run> make_run(int dimension, const std::filesystem::path& path,
                              const SimulationOptions& options) {
  const Communicator communicator = running_communicator(options.communicator);
  Parameters parameters = read_parameters(path, options, communicator);
  Case settings = read_whole_case(parameters, communicator);
  if (settings.problem.mesh.dimension != dimension) {
    const std::string ours = std::to_string(settings.problem.mesh.dimension);
    throw input_error(
        parameters.section("Equation").origin("Dimension"),
        "the case is " + ours + "D, but the Simulation is " + std::to_string(dimension) + "D",
        "Use Simulation<" + ours + ">, or set Equation/Dimension");
  }

  RunOptions run;
  run.directory = options.output.empty() ? settings.output.directory : options.output;
  if (options.resume && run.directory.empty())
    throw input_error({}, "there is no directory to resume from", "Set SimulationOptions::output");
  run.case_name = path.stem().string();
  run.record = record_of(parameters);
  run.warnings = parameters.warnings();
  run.resume = options.resume;
  run.overwrite = options.overwrite;
  run.quiet = true;
  return std::make_unique<Run>(std::move(settings), std::move(run), communicator);
}

void throw_if_unfinished(const RunResult& result) {
  if (result.status != ExitStatus::finished)
    throw Error(result.status, result.message);
}

template <int dim>
void finish_as_simulation(std::unique_ptr<Run> run, RunResult& result) {
  const Run& ours = *run;
  Simulation<dim> simulation(std::move(run));
  try {
    simulation.finish();
  } catch (const Error&) {
    if (!ours.has_summary())
      throw;
  }
  result = ours.result();
}

} // namespace

template <int dim>
Simulation<dim>::Simulation(const std::filesystem::path& case_file,
                            const SimulationOptions& options)
    : Simulation(make_run(dim, case_file, options)) {
  run_->update_mesh_for_users();
}

template <int dim>
Simulation<dim>::Simulation(std::unique_ptr<Run> run) : run_(std::move(run)) {}

template <int dim>
Simulation<dim>::Simulation(Simulation&& other) noexcept = default;
template <int dim>
Simulation<dim>& Simulation<dim>::operator=(Simulation&& other) noexcept = default;
template <int dim>
Simulation<dim>::~Simulation() = default;

template <int dim>
void Simulation<dim>::advance_to(double time) {
  run_->advance_to(time);
  run_->update_mesh_for_users();
  throw_if_unfinished(run_->result());
}

template <int dim>
void Simulation<dim>::finish() {
  run_->finish();
  run_->update_mesh_for_users();
  throw_if_unfinished(run_->result());
}

template <int dim>
double Simulation<dim>::time() const {
  return run_->state().physical_time();
}

template <int dim>
std::vector<std::string> Simulation<dim>::variable_names() const {
  return run_->state().settings.problem.equation().conserved;
}

template <int dim>
const dealii::DoFHandler<dim>& Simulation<dim>::dof_handler() const {
  return dof_handler_of<dim>(run_->state().discretization->mesh());
}

template <int dim>
const dealii::Mapping<dim>& Simulation<dim>::mapping() const {
  return mapping_of<dim>(run_->state().discretization->mesh());
}

template <int dim>
typename Simulation<dim>::Vector Simulation<dim>::solution() const {
  const NodalSpace& space = *run_->state().discretization;
  const Mesh& mesh = space.mesh();
  Vector result(dof_handler().locally_owned_dofs(),
                dealii::DoFTools::extract_locally_relevant_dofs(dof_handler()),
                mesh.communicator().handle());
  for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell) {
    const std::vector<double> values = space.read_cell(run_->state().u, cell);
    const std::vector<std::uint64_t> unknowns = mesh.unknowns(cell);
    for (std::size_t i = 0; i < values.size(); ++i)
      result(unknowns[i]) = values[i];
  }
  result.update_ghost_values();
  return result;
}

template <int dim>
void Simulation<dim>::set_solution(const Vector& solution) {
  const NodalSpace& space = *run_->state().discretization;
  const dealii::IndexSet& owned = dof_handler().locally_owned_dofs();
  const bool fits = solution.size() == owned.size() && solution.locally_owned_elements() == owned;
  if (space.mesh().communicator().any(!fits))
    throw input_error({"set_solution", 0, ""},
                      "the vector does not have the " + std::to_string(owned.size()) +
                          " entries of dof_handler(), shared among the ranks as those are",
                      "Start from the vector that solution() gives");
  run_->set_solution(space.make_state([&](int cell) {
    std::vector<double> values;
    for (const std::uint64_t unknown : space.mesh().unknowns(cell))
      values.push_back(solution(unknown));
    return values;
  }));
}

template class Simulation<1>;
template class Simulation<2>;
template class Simulation<3>;

RunResult run_case(const Case& settings, const RunOptions& options,
                   const Communicator& communicator) {
  const std::array finishers{finish_as_simulation<1>, finish_as_simulation<2>,
                             finish_as_simulation<3>};
  RunResult result;
  finishers[settings.problem.mesh.dimension - 1](
      std::make_unique<Run>(settings, options, communicator), result);
  return result;
}

} // namespace nsfr
