// From a formula as people write it to one that muparser takes.
#pragma once

#include <string>
#include <vector>

#include "nsfr/base/formula.h"

namespace nsfr {

constexpr int max_formula_length = 200'000;
constexpr int max_formula_nesting = 200;

struct TranslatedFormula {
  /// muparser takes only short expressions, so a long formula comes in parts. Each may use those
  /// before it, as the variables part_name(0), part_name(1), ... The last gives the value.
  std::vector<std::string> parts;
  bool uses_place = false;
  bool uses_time = false;
};

std::string part_name(std::size_t index);

/// Checks formulas separated by semicolons, and puts the constants' values into them.
/// Throws InputFault with the column of the first fault.
std::vector<TranslatedFormula> translate_formulas(const std::string& text,
                                                  const Constants& constants, bool allow_variables);

/// Whether `name` is well formed, and not taken by a variable or pi.
bool can_name_constant(const std::string& name);

/// Whether a comma stands between two digits.
bool has_decimal_comma(const std::string& text);

} // namespace nsfr
