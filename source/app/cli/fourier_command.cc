#include "app/cli/commands.h"

#include <cmath>

#include "nsfr/operators/fourier.h"
#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/files.h"
#include "nsfr/output/files/json.h"

namespace nsfr {
namespace {

constexpr int n_wavenumbers = 201;

void write_curves(const LineScheme& scheme, const std::filesystem::path& path) {
  std::string text = csv_line(std::vector<std::string>{"wavenumber", "dispersion", "dissipation"});
  for (const WaveResponse& wave : wave_responses(scheme, n_wavenumbers))
    text += csv_line(std::vector<double>{wave.wavenumber, wave.dispersion, wave.dissipation});
  std::error_code failure;
  std::filesystem::create_directories(path.parent_path(), failure);
  if (failure)
    throw write_error(path.parent_path(), failure.message());
  write_file(path, text);
}

} // namespace

void perform_fourier(const CommandLine& request, std::ostream& out) {
  Parameters parameters(command_line_origin().file);
  for (const Setting& setting : request.settings)
    parameters.set(setting.key, setting.value, setting.origin);
  Section scheme_section = parameters.section("Scheme");
  const LineScheme scheme = read_line_scheme(scheme_section);
  const ExplicitIntegrator integrator = parameters.section("Time").choice(
      {"Integrator", explicit_integrators()[0].first, ""}, explicit_integrators());
  parameters.finish();

  const std::string quadrature = name_of(scheme.quadrature);
  const double max_cfl = advective_limit(scheme, LinearFlux::upwind, integrator);
  const double central_cfl = advective_limit(scheme, LinearFlux::central, integrator);
  const double resolved = resolved_wavenumber(scheme);
  const auto curves = (request.output.empty() ? "output/fourier" : request.output) / "fourier.csv";
  if (!request.json || !request.output.empty())
    write_curves(scheme, curves);

  if (request.json) {
    out << JsonObject()
               .count("degree", scheme.degree)
               .number("correction", scheme.correction)
               .text("quadrature", quadrature)
               .count("overintegration", scheme.overintegration)
               .text("integrator", name_of(integrator))
               .number("max_cfl", max_cfl)
               .number("max_cfl_central", central_cfl)
               .number("resolved_wavenumber", resolved)
               .str();
    return;
  }
  if (request.quiet)
    return;
  out.precision(5);
  out << "Scheme               degree " << scheme.degree << ", " << scheme.n_quadrature_nodes()
      << " " << quadrature << " nodes, " << name_of(integrator) << "\n"
      << "Correction           " << parameters.recorded("Scheme/Correction")
      << " (c = " << scheme.correction << ")\n"
      << "Largest a dt / h     " << max_cfl << " upwind, " << central_cfl << " central\n"
      << "Resolved to 1%       k h / (p+1) = " << resolved << ", or " << 2 * M_PI / resolved
      << " points per wavelength\n"
      << "Curves               " << curves.string() << "\n";
}

} // namespace nsfr
