#include "nsfr/app/simulation/check.h"

#include <cmath>
#include <sstream>

#include "app/simulation/memory.h"
#include "app/simulation/simulation.h"
#include "nsfr/app/simulation/console.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

void describe_mesh(const Discretization& discretization, std::ostream& out) {
  const DiscretizationSummary& summary = discretization.summary();
  out << "mesh        " << discretization.problem().mesh.describe() << "\n"
      << "            volume " << summary.volume << ", curved cells: " << summary.curved_cells
      << "\n";
  const std::vector<Boundary>& boundaries = discretization.mesh().boundaries();
  if (boundaries.empty())
    out << "boundaries  none\n";
  for (std::size_t i = 0; i < boundaries.size(); ++i) {
    const Boundary& boundary = boundaries[i];
    out << (i == 0 ? "boundaries  " : "            ") << cite(boundary.name);
    if (boundary.tag >= 0)
      out << " (tag " << boundary.tag << ")";
    out << ": " << summary.boundary_types[i] << ", " << counted(boundary.n_faces, "face") << "\n";
  }
}

void describe_scheme(const Discretization& discretization, std::ostream& out) {
  const LineScheme& line = discretization.problem().scheme.line;
  out << "scheme      " << line.n_quadrature_nodes()
      << (line.quadrature == Quadrature::lobatto ? " Lobatto" : " Gauss")
      << " nodes in each direction, correction c = " << line.correction << ", "
      << discretization.summary().kernel << " kernel, SIMD width "
      << discretization.summary().simd_width << "\n";
}

void describe_step(Simulation& simulation, std::ostream& out) {
  const TimeSettings& settings = simulation.settings.time;
  const double limit = simulation.stepper->stability_limit(simulation.u);
  const double step = simulation.stepper->planned_step(simulation.u);
  out << "step        " << step << " at first; ";
  if (std::isfinite(limit))
    out << "the stability limit is " << limit << ", so CFL = " << step / limit << "\n";
  else
    out << "nothing moves yet, so there is no stability limit\n";
  if (settings.is_steady()) {
    out << "            that is in the fastest cell; a steady solve gives each its own\n";
    return;
  }
  double steps = std::ceil((settings.end - simulation.stepper->state().time) / step * (1 - 1e-12));
  if (settings.max_steps && !(steps < *settings.max_steps))
    steps = *settings.max_steps;
  if (std::isfinite(steps))
    out << "            steps of this size to the end: " << steps << "\n";
}

} // namespace

void check_case(const Case& settings, const Communicator& communicator, std::ostream& out,
                std::vector<Complaint>& warnings) {
  Simulation simulation(settings, communicator, false);
  simulation.start();
  warnings.insert(warnings.end(), simulation.warnings.begin(), simulation.warnings.end());

  std::ostringstream text;
  text << describe_size(*simulation.discretization) << "\n";
  describe_mesh(*simulation.discretization, text);
  describe_scheme(*simulation.discretization, text);
  describe_step(simulation, text);
  text << "memory      about " << describe_bytes(bytes_per_rank(settings, communicator.size()))
       << " on each rank, besides the program itself\n";
  if (const auto& implicit = settings.time.implicit)
    text << "            "
         << describe_bytes(implicit->bytes_per_rank(settings.problem, communicator.size()))
         << " of that for Newton's method, with the preconditioner "
         << name_of(implicit->preconditioner) << "\n";
  for (const auto* notes : {&simulation.damages, &simulation.notes})
    for (const std::string& note : *notes)
      text << "note        " << note << "\n";
  if (communicator.is_root())
    out << text.str() << std::flush;
}

} // namespace nsfr
