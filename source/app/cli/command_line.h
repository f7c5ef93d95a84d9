// What the user asked for on the command line.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "nsfr/app/input/case_file.h"

namespace nsfr {

enum class Command { help, version, run, study, check, fourier, parameters };

struct CommandLine {
  Command command = Command::help;
  std::filesystem::path case_file;
  std::vector<Setting> settings; ///< of --set, or the scheme's options of `fourier`
  std::vector<Setting> axes;     ///< of --vary
  std::filesystem::path output;
  bool resume = false;
  bool overwrite = false;
  bool quiet = false;
  bool json = false;
  bool markdown = false;
};

/// `arguments` lacks the program's name. Throws an input error.
CommandLine parse_command_line(const std::vector<std::string>& arguments);

Origin command_line_origin();
std::string help_text();
std::string version_text();

} // namespace nsfr
