#include "discretization/initial_spectrum.h"

#include <charconv>
#include <fstream>
#include <map>
#include <sstream>

#include "nsfr/base/text.h"
#include "nsfr/discretization/shells.h"

namespace nsfr {
namespace {

const Key spectrum_key{"Initial spectrum", "",
                       "A CSV file of wavenumbers and energies. A random velocity without "
                       "divergence that has this spectrum is added to Initial."};
const Key seed_key{"Seed", "1", "Another number draws another velocity from Initial spectrum."};

/// E by k.
using Table = std::map<double, double>;

std::optional<double> number_in(const std::string& text) {
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto result = std::from_chars(text.data() + (starts_with(text, "+") ? 1 : 0), end, value);
  return result.ec == std::errc() && result.ptr == end ? std::optional(value) : std::nullopt;
}

std::string text_of(const std::filesystem::path& path, const Origin& origin) {
  std::ostringstream bytes;
  std::error_code ignored;
  if (!is_regular_file(path, ignored) || !(bytes << std::ifstream(path, std::ios::binary).rdbuf()))
    throw InputFault(origin, path.string() + " is empty or cannot be read", "Check the path");
  std::string text = bytes.str();
  decode_wide_text(text);
  return replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n");
}

Table read_table(const std::filesystem::path& path, const Origin& origin) {
  std::istringstream lines(text_of(path, origin));
  Table table;
  bool may_be_names = true;
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    if (trim(line).empty() || starts_with(trim(line), "#"))
      continue;
    const Words cells = split(line, ",");
    const Origin place{path.string(), number, ""};
    if (cells.size() != 2)
      throw InputFault(place, "the line has " + counted(cells.size(), "value") + ", not 2",
                       "Give a wavenumber, a comma and an energy");
    const std::optional<double> k = number_in(cells[0]), energy = number_in(cells[1]);
    if (std::exchange(may_be_names, false) && !k && !energy)
      continue;
    if (!k || !energy || !(*k >= 0 && *energy >= 0) || !std::isfinite(*k + *energy))
      throw InputFault(place, cite(trim(line)) + " is no wavenumber with its energy",
                       "Give two finite numbers that are not negative");
    if (!table.empty() && *k <= table.rbegin()->first)
      throw InputFault(place, "the wavenumber is not above the one before", "Sort the lines");
    table[*k] = *energy;
  }
  return table;
}

/// Straight between the rows on logarithmic axes, or on plain ones beside a zero; 0 beyond them.
double energy_at(const Table& table, double k) {
  constexpr double rounding = 1e-9;
  const auto above = table.lower_bound((1 - rounding) * k);
  if (above != table.end() && above->first <= (1 + rounding) * k)
    return above->second;
  if (above == table.end() || above == table.begin())
    return 0;
  const auto [k0, e0] = *std::prev(above);
  const auto [k1, e1] = *above;
  if (k0 > 0 && e0 > 0 && e1 > 0)
    return e0 * std::pow(e1 / e0, std::log(k / k0) / std::log(k1 / k0));
  return e0 + (e1 - e0) * (k - k0) / (k1 - k0);
}

std::vector<double> shell_energies(const Table& table, const Shells& shells, int degree,
                                   const Origin& origin) {
  // A field without jumps has only p points of its own in a cell.
  std::vector<double> energies(shells.last_shell(degree) + 1);
  for (std::size_t s = 1; s < energies.size(); ++s)
    energies[s] = shells.width() * energy_at(table, static_cast<double>(s) * shells.width());
  if (*std::max_element(energies.begin(), energies.end()) > 0)
    return energies;
  std::ostringstream cause;
  cause << "the file has no energy at the " << counted(energies.size() - 1, "wavenumber")
        << " that the mesh holds, which are multiples of " << shells.width();
  throw InputFault(origin, cause.str(), "Give it in the mesh's unit of length, or use more cells");
}

} // namespace

std::shared_ptr<const InitialSpectrum> read_initial_spectrum(Section& fields,
                                                             const Problem& problem) {
  const std::filesystem::path path = fields.path(spectrum_key);
  const int seed = fields.integer(seed_key, Range::at_least(0));
  if (!problem.fields.initial_checkpoint.empty())
    fields.ignore(spectrum_key.name, "the run starts from a checkpoint");
  if (path.empty() || !problem.fields.initial_checkpoint.empty()) {
    fields.ignore(seed_key.name, "no velocity is drawn from a spectrum");
    return nullptr;
  }
  const MeshSettings& mesh = problem.mesh;
  if (problem.equation().first_momentum < 0 || mesh.dimension == 1)
    fields.reject(spectrum_key.name, "a velocity without divergence needs a fluid in 2D or 3D",
                  "Write the waves into Initial instead");
  else if (mesh.valid && !(mesh.box && mesh.mapping.empty()))
    fields.reject(spectrum_key.name, "a spectrum needs a box without Mapping",
                  "Write the disturbance into Initial instead");
  if (fields.faulty(spectrum_key.name) || !mesh.valid || !mesh.box)
    return nullptr;

  const Origin origin = fields.origin(spectrum_key.name);
  try {
    return std::make_shared<InitialSpectrum>(
        InitialSpectrum{shell_energies(read_table(path, origin), Shells(*mesh.box, mesh.dimension),
                                       problem.scheme.line.degree, origin),
                        seed});
  } catch (const InputFault& fault) {
    const auto& [place, cause, remedy] = fault.complaint();
    const std::string line = place.file + ":" + std::to_string(place.line) + ": ";
    fields.reject(spectrum_key.name, place.key.empty() ? line + cause : cause, remedy);
    return nullptr;
  }
}

} // namespace nsfr
