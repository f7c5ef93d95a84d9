// From formulas as people write them to a program.
#pragma once

#include <map>
#include <string>

#include "base/formula_program.h"

namespace nsfr {

constexpr int max_formula_length = 200'000;
constexpr int max_formula_nesting = 200;

/// Reads formulas separated by semicolons. Throws InputFault with the column of the first fault.
FormulaProgram parse_formulas(const std::string& text,
                              const std::map<std::string, double>& constants, bool allow_variables,
                              const std::vector<std::string>& state = {});

/// Whether `name` is well formed, and not taken by a variable or pi.
bool can_name_constant(const std::string& name);

/// Whether a comma stands between two digits.
bool has_decimal_comma(const std::string& text);

} // namespace nsfr
