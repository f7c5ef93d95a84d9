#include "app/cli/command_line.h"

#include <boost/program_options.hpp>
#include <sstream>

#include "nsfr/base/text.h"

namespace nsfr {
namespace {

namespace po = boost::program_options;

struct CommandSyntax {
  std::string name;
  Command command;
  bool takes_case;
  Words options;
};

/// The first is the default.
const std::vector<CommandSyntax>& commands() {
  static const std::vector<CommandSyntax> all = {
      {"run", Command::run, true, {"set", "output", "resume", "overwrite", "quiet"}},
      {"study", Command::study, true, {"set", "vary", "output", "resume", "overwrite", "quiet"}},
      {"check", Command::check, true, {"set", "vary", "output", "quiet"}},
      {"fourier",
       Command::fourier,
       false,
       {"degree", "correction", "quadrature", "overintegration", "integrator", "json", "output",
        "quiet"}},
      {"parameters", Command::parameters, false, {"format", "quiet"}},
      {"help", Command::help, false, {}}};
  return all;
}

po::options_description describe_options() {
  const auto one = [](const char* name) { return po::value<std::string>()->value_name(name); };
  const auto many = [](const char* name) { return po::value<Words>()->value_name(name); };
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("set", many("\"Section/Key=value\""), "override a setting; an empty value unsets it");
  add("vary", many("\"Section/Key=a|b\""), "study: run each of these values");
  add("output,o", one("DIR"), "write here, not to output/<case name>");
  add("resume", "go on from the newest checkpoint, if there is one");
  add("overwrite", "let a new run replace another's checkpoints");
  add("quiet,q", "print no progress or report, but for a study's tables and --json");
  add("degree", one("P"), "fourier: 1 to 15 (3)");
  add("correction", one("C"), "fourier: dg, sd, hu, plus, hu-lumped or a number (dg)");
  add("quadrature", one("Q"), "fourier: lobatto or gauss (lobatto)");
  add("overintegration", one("N"), "fourier: quadrature nodes beyond P+1 (0)");
  add("integrator", one("I"), "fourier: an explicit Time/Integrator, such as rk4 (lsrk45)");
  add("json", "fourier: print one JSON object");
  add("format", one("F"), "parameters: prm or markdown (prm)");
  add("help,h", "print this text");
  add("version", "print the version");
  return options;
}

[[noreturn]] void refuse(const std::string& cause, const std::string& remedy) {
  throw input_error(command_line_origin(), cause, remedy);
}

/// Puts the arguments that are not options into `words`.
po::variables_map parse_options(const Words& arguments, Words& words) {
  const po::options_description options = describe_options();
  po::variables_map values;
  try {
    // An abbreviation that works today would break in a job script when an option is added.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    const auto parsed = po::command_line_parser(arguments).options(options).style(style).run();
    po::store(parsed, values);
    words = po::collect_unrecognized(parsed.options, po::include_positional);
  } catch (const po::unknown_option& error) {
    Words names;
    for (const auto& option : options.options())
      names.push_back("--" + option->long_name());
    const std::string name = error.get_option_name();
    refuse("unknown option " + cite(name), suggest(name.substr(0, name.find('=')), names));
  } catch (const po::error& error) {
    refuse(error.what(), "See 'nsfr --help'");
  }
  return values;
}

/// Takes the command's name from the front of `words`, if it is there.
const CommandSyntax& take_command(Words& words) {
  if (words.empty())
    refuse("no case file or command is given", "Try 'nsfr CASE.prm', or see 'nsfr --help'");
  Words names;
  for (const CommandSyntax& syntax : commands()) {
    if (words[0] == syntax.name) {
      words.erase(words.begin());
      return syntax;
    }
    names.push_back(syntax.name);
  }
  std::error_code ignored;
  if (words[0].find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(words[0], ignored))
    refuse(cite(words[0]) + " is neither a command nor a file", suggest(words[0], names));
  return commands()[0];
}

void check_usage(const CommandSyntax& syntax, const Words& words, const po::variables_map& values) {
  const std::string command = "'nsfr " + syntax.name + "'";
  if (syntax.takes_case && words.empty())
    refuse("no case file is given", "Write 'nsfr " + syntax.name + " CASE.prm'");
  if (const std::size_t allowed = syntax.takes_case ? 1 : 0; words.size() > allowed)
    refuse("unexpected argument " + cite(words[allowed]) + " to " + command,
           "Put quotes round a value with spaces, or see 'nsfr --help'");
  for (const auto& value : values)
    if (!contains(syntax.options, value.first))
      refuse("--" + value.first + " is not an option of " + command,
             value.first == "vary" ? "Use 'nsfr study'"
                                   : "Its options are --" + join(syntax.options, ", --"));
  if (values.count("resume") > 0 && values.count("overwrite") > 0)
    refuse("--resume and --overwrite contradict each other", "Give one of the two");
}

std::vector<Setting> assignments(const po::variables_map& values, const std::string& option) {
  std::vector<Setting> settings;
  if (values.count(option) > 0)
    for (const std::string& text : values[option].as<Words>()) {
      settings.push_back(split_assignment(text, command_line_origin()));
      if (settings.back().key.empty())
        refuse("--" + option + " " + cite(text) + " is not of the form Section/Key=value",
               "Write, for example, --" + option +
                   " \"Scheme/Degree=" + (option == "vary" ? "3|4\"" : "4\""));
    }
  return settings;
}

std::string text_of(const po::variables_map& values, const std::string& option) {
  if (values.count(option) == 0)
    return "";
  const auto& text = values[option].as<std::string>();
  if (text.empty())
    refuse("--" + option + " is empty", "Give it a value");
  return text;
}

} // namespace

CommandLine parse_command_line(const Words& arguments) {
  Words words;
  const po::variables_map values = parse_options(arguments, words);
  CommandLine result;
  if (values.count("help") > 0 || values.count("version") > 0) {
    result.command = values.count("help") > 0 ? Command::help : Command::version;
    return result;
  }
  const CommandSyntax& syntax = take_command(words);
  if (syntax.command == Command::help)
    return result;
  check_usage(syntax, words, values);

  result.command = syntax.command;
  result.case_file = syntax.takes_case ? words[0] : "";
  result.settings = assignments(values, "set");
  result.axes = assignments(values, "vary");
  result.output = text_of(values, "output");
  result.resume = values.count("resume") > 0;
  result.overwrite = values.count("overwrite") > 0;
  result.quiet = values.count("quiet") > 0;
  result.json = values.count("json") > 0;
  for (const std::string key : {"Scheme/degree", "Scheme/correction", "Scheme/quadrature",
                                "Scheme/overintegration", "Time/integrator"})
    if (const std::string text = text_of(values, key.substr(key.find('/') + 1)); !text.empty())
      result.settings.push_back({key, text, command_line_origin()});
  const std::string format = text_of(values, "format");
  result.markdown = same_name(format, "markdown");
  if (!result.markdown && !format.empty() && !same_name(format, "prm"))
    refuse("unknown format " + cite(format), suggest(format, {"prm", "markdown"}));
  return result;
}

Origin command_line_origin() {
  return {"command line", 0, ""};
}

std::string help_text() {
  std::ostringstream text;
  text << R"(nsfr solves conservation laws by nonlinearly stable flux reconstruction.

Usage:
  [mpirun -n N] nsfr [run] CASE.prm       run a case, or its Study section if it has one
  nsfr study CASE.prm --vary ...          run every combination; print orders of accuracy
  nsfr check CASE.prm                     validate; describe mesh, boundaries, step and memory
  nsfr fourier --degree P --correction C  largest stable step, dispersion and dissipation
  nsfr parameters                         list every setting, as a case file to start from

)" << describe_options()
       << R"(
Exit status:
  0  finished                 3  the solution diverged, or a steady solve did not converge
  1  a fault in nsfr itself   4  a file could not be written, or memory ran out
  2  bad input                5  stopped by a signal or the wall time; use --resume
)";
  return text.str();
}

std::string version_text() {
  return "nsfr " NSFR_VERSION "\n";
}

} // namespace nsfr
