#include "app/simulation/run_files.h"

#include "nsfr/app/simulation/console.h"
#include "nsfr/app/simulation/earlier_output.h"

namespace nsfr {
namespace {

constexpr const char* summary_name = "summary.json";

} // namespace

RunFiles::RunFiles(Simulation& simulation, const RunOptions& options)
    : simulation_(simulation), options_(options) {
  const Communicator& communicator = simulation.discretization->mesh().communicator();
  if (!options.resume)
    simulation.start(); // so that bad initial data leave no directory behind
  directory_.emplace(options.directory, communicator);
  const auto checkpoints = list_checkpoints(options.directory, communicator);
  // The first checkpoint may be hours away. A run that needs no shared file needs no shared disk.
  if (wants_solutions() || simulation.settings.output.checkpoint_interval ||
      simulation.settings.time.wall_time || (options.resume && !checkpoints.empty()))
    directory_->require_shared();
  if (options.resume && !checkpoints.empty())
    resume(checkpoints);
  else
    start_afresh(checkpoints);

  const std::optional<RunPosition>& resumed = simulation.resumed;
  directory_->claim(summary_name); // a foreign one is better found now than at the end
  write_record();
  solutions_.emplace(*directory_, *simulation.discretization, resumed ? resumed->n_solutions : 0);
  simulation.recorder.open(*directory_, simulation.stepper->state(), simulation.u,
                           resumed ? std::optional(resumed->last_row) : std::nullopt);
  guess_writing_times();
}

bool RunFiles::wants_solutions() const {
  const OutputSettings& settings = simulation_.settings.output;
  return settings.write_solution && (settings.solution_interval || !options_.study_member);
}

void RunFiles::guess_writing_times() {
  constexpr double slow_disk = 50e6;        // bytes of the state a second, for all ranks together
  constexpr double slow_compression = 10e6; // and for each rank
  const auto own_bytes = static_cast<double>(simulation_.u.size() * sizeof(double));
  checkpoint_seconds_ =
      simulation_.discretization->mesh().communicator().sum(own_bytes) / slow_disk;
  if (wants_solutions())
    solution_seconds_ = checkpoint_seconds_ + own_bytes / slow_compression;
}

void RunFiles::start_afresh(const std::vector<std::filesystem::path>& checkpoints) {
  if (options_.resume) {
    simulation_.notes.push_back("there is no checkpoint in " + options_.directory.string() +
                                "; starting from the beginning");
    simulation_.start();
  }
  if (!checkpoints.empty() && !options_.overwrite)
    throw checkpoints_in_the_way(options_.directory, "an earlier run", "--resume");
  const Communicator& communicator = simulation_.discretization->mesh().communicator();
  const std::vector<int> members = list_members(options_.directory, communicator);
  for (const int member : members)
    if (!options_.overwrite &&
        has_checkpoints(options_.directory / member_name(member), communicator))
      throw checkpoints_in_the_way(options_.directory,
                                   "an earlier study, in " + member_name(member),
                                   "that study's command and --resume");
  remove_checkpoints(*directory_, communicator);
  directory_->clear();
  for (const int member : members)
    remove_member(options_.directory / member_name(member), communicator);
}

void RunFiles::resume(const std::vector<std::filesystem::path>& checkpoints) {
  last_checkpoint_ = simulation_.resume(checkpoints).filename();
  last_solution_step_ = simulation_.resumed->last_solution_step;
  for (const std::filesystem::path& checkpoint : checkpoints)
    directory_->adopt(checkpoint.filename());
  directory_->remove([&](const std::string& name) {
    std::error_code ignored;
    const bool unfinished = is_checkpoint_name(name) && !exists(options_.directory / name, ignored);
    return unfinished || name == summary_name || Forces::is_wall_file(name);
  });
}

void RunFiles::write_record() {
  std::string name = "case.prm";
  if (directory_->is_foreign(name)) { // most likely the very file that is being run
    name = "case.effective.prm";
    simulation_.notes.push_back("nsfr did not write " + (options_.directory / "case.prm").string() +
                                ", so the record of this run is " + name);
  }
  directory_->write(name, options_.record);
  if (options_.study_member)
    directory_->write(varied_settings_name, options_.varied_settings);
}

void RunFiles::write_solution() {
  const TimeState& state = simulation_.stepper->state();
  if (!wants_solutions() || last_solution_step_ == state.steps)
    return;

  const Stopwatch writing;
  Discretization& discretization = *simulation_.discretization;
  const Problem& problem = discretization.problem();
  CellFields fields;
  fields.groups.push_back({problem.equation().output_fields, [&](int cell) {
                             return discretization.output_values(simulation_.u, cell);
                           }});
  if (problem.scheme.shock_capturing) {
    const int n_nodes = power(problem.scheme.line.n_nodes(), problem.mesh.dimension);
    fields.groups.push_back(
        {{Field{"blending"}},
         [n_nodes, factors = discretization.blending_factors(simulation_.u)](int cell) {
           return std::vector<double>(n_nodes, factors[cell]);
         }});
  }
  if (simulation_.averages && simulation_.averages->duration() > 0)
    fields.groups.push_back(simulation_.averages->fields());
  simulation_.recorder.flush();
  solutions_->write(state.time, fields);
  last_solution_step_ = state.steps;
  solution_seconds_ = writing.seconds();
}

void RunFiles::write_checkpoint(const Timing& timing) {
  const TimeState& state = simulation_.stepper->state();
  const std::string name = checkpoint_name(state.steps);
  if (name == last_checkpoint_)
    return;
  const Stopwatch writing;
  const std::filesystem::path path = directory_->claim(name);
  // A checkpoint counts on the rows and files before it, so they must reach the disk first.
  simulation_.recorder.sync();
  solutions_->sync();
  directory_->sync();
  const RunPosition position{state, simulation_.recorder.last_row().value_or(RowMark{}),
                             solutions_->size(), last_solution_step_, timing};
  nsfr::write_checkpoint(path, *simulation_.discretization, position, simulation_.u,
                         simulation_.averages ? &*simulation_.averages : nullptr);
  if (simulation_.discretization->mesh().communicator().is_root())
    sync_directory(directory_->path());
  directory_->remove([&](const std::string& other) {
    return is_checkpoint_name(other) && other != name && other != last_checkpoint_;
  });
  last_checkpoint_ = name;
  checkpoint_seconds_ = writing.seconds();
}

std::filesystem::path RunFiles::last_checkpoint() const {
  return directory_->path() / last_checkpoint_;
}

void RunFiles::write_walls() {
  simulation_.recorder.forces().write_walls(simulation_.stepper->state().time, simulation_.u,
                                            *directory_);
}

void RunFiles::write_summary(const RunSummary& summary) {
  directory_->write(summary_name, to_json(summary));
}

} // namespace nsfr
