// Declares and reads the keys of a subsection, and notes their faults.
#include <algorithm>
#include <cstdlib>

#include "base/formula_syntax.h"
#include "base/value_syntax.h"
#include "nsfr/base/parameters.h"
#include "nsfr/base/text.h"

namespace nsfr {

Section::Section(Parameters& parameters, std::string name)
    : parameters_(&parameters), name_(std::move(name)) {
  parameters.subsection(name_).read = true;
}

template <typename Value, typename Parse>
Value Section::read(const Key& key, const std::string& form, const std::vector<std::string>& words,
                    const Parse& parse) {
  parameters_->declare({name_, key, form, words});
  Parameters::Entry& entry = parameters_->entry(name_, key.name);
  if (!entry.text.empty()) {
    try {
      entry.effective = entry.text;
      return parse(entry.text);
    } catch (const InputFault& bad) {
      reject(key.name, bad.complaint().cause, bad.complaint().remedy);
    }
  }
  entry.effective = key.default_text;
  return key.default_text.empty() ? Value{} : parse(key.default_text);
}

bool Section::flag(const Key& key) {
  const std::vector<std::string> words = {"true", "false"};
  return read<bool>(key, "", words, [&](const std::string& value) {
    const int index = find_word(
        value, {"true", "false", "yes", "no", "on", "off", "1", "0", ".true.", ".false."});
    if (index < 0)
      throw InputFault(cite(value) + " is neither true nor false", suggest(value, words));
    return index % 2 == 0;
  });
}

std::optional<int> Section::optional_integer(const Key& key, Range range) {
  return read<std::optional<int>>(
      key, "a whole number" + range_text(range), {},
      [&](const std::string& value) { return to_integer(value, parameters_->constants_, range); });
}

std::optional<double> Section::optional_number(const Key& key, Range range) {
  return read<std::optional<double>>(
      key, "a number" + range_text(range), {},
      [&](const std::string& value) { return to_number(value, parameters_->constants_, range); });
}

int Section::integer(const Key& key, Range range) {
  return optional_integer(key, range).value_or(0);
}

double Section::number(const Key& key, Range range) {
  return optional_number(key, range).value_or(0);
}

std::vector<double> Section::numbers(const Key& key, int count, bool one_serves_all) {
  return read<std::vector<double>>(key, "numbers", {}, [&](const std::string& value) {
    std::vector<double> result;
    for (const std::string& item : split_vector(value, count, one_serves_all))
      result.push_back(to_number(item, parameters_->constants_));
    return result;
  });
}

std::vector<int> Section::integers(const Key& key, int count, Range range) {
  const std::string form = "whole numbers" + range_text(range);
  return read<std::vector<int>>(key, form, {}, [&](const std::string& value) {
    std::vector<int> result;
    for (const std::string& item : split_vector(value, count, true))
      result.push_back(to_integer(item, parameters_->constants_, range));
    return result;
  });
}

std::vector<Point> Section::points(const Key& key, int dimension) {
  return read<std::vector<Point>>(key, "points", {}, [&](const std::string& value) {
    std::vector<Point> result;
    for (const std::string& point : split_list(unquote(value), ";")) {
      const std::vector<std::string> coordinates = split_vector(point, dimension, false);
      result.push_back({});
      for (int d = 0; d < dimension; ++d)
        result.back()[d] = to_number(coordinates[d], parameters_->constants_);
    }
    return result;
  });
}

std::string Section::text(const Key& key) {
  return read<std::string>(key, "text", {}, unquote);
}

std::vector<std::string> Section::names(const Key& key) {
  return read<std::vector<std::string>>(key, "names", {}, [](const std::string& value) {
    std::vector<std::string> items = split_quoted(value);
    items.erase(std::remove(items.begin(), items.end(), ""), items.end());
    return items;
  });
}

std::filesystem::path Section::path(const Key& key) {
  namespace fs = std::filesystem;
  return read<fs::path>(key, "a path", {}, [&](const std::string& value) {
    std::string name = unquote(value);
    if (name.empty())
      return fs::path();
    if (const char* home = std::getenv("HOME"); home != nullptr && starts_with(name, "~/"))
      name.replace(0, 1, home);
    const Origin from = origin(key.name);
    const bool from_file = given(key.name) && from.line > 0;
    const fs::path whole =
        fs::absolute(from_file ? fs::path(from.file).parent_path() / name : fs::path(name));
    std::error_code failure;
    const fs::path tidy = fs::weakly_canonical(whole, failure);
    fs::path result = failure ? whole : tidy;
    parameters_->entry(name_, key.name).effective = quote(result.string());
    return result;
  });
}

Formulas Section::formulas(const Key& key, const std::vector<std::string>& components,
                           const std::vector<std::string>& state) {
  return read<Formulas>(key, "formulas", {}, [&](const std::string& value) {
    Formulas result(unquote(value), parameters_->constants_, origin(key.name), state);
    if (result.size() != static_cast<int>(components.size()))
      throw InputFault("the value has " + counted(result.size(), "component") + ", not " +
                           std::to_string(components.size()),
                       components.size() == 1
                           ? "Give one formula, for " + components[0]
                           : "Give formulas separated by semicolons: " + join(components, "; "));
    return result;
  });
}

int Section::word(const Key& key, const std::vector<std::string>& words) {
  const auto parse = [&](const std::string& value) {
    const int index = find_word(value, words);
    if (index < 0)
      throw InputFault("unknown choice " + cite(value), suggest_word(value, words));
    parameters_->entry(name_, key.name).effective = words[index];
    return index;
  };
  return read<std::optional<int>>(key, "", words, parse).value_or(-1);
}

Section::WordOrNumber Section::word_or_number(const Key& key, const std::vector<std::string>& words,
                                              Range range) {
  const std::string form = "a number" + range_text(range);
  return read<WordOrNumber>(key, form, words, [&](const std::string& value) -> WordOrNumber {
    if (const int index = find_word(value, words); index >= 0) {
      parameters_->entry(name_, key.name).effective = words[index];
      return {words[index], std::nullopt};
    }
    const bool is_word = can_name_constant(replace_all(replace_all(value, "-", "_"), " ", "_"));
    try {
      return {"", to_number(value, parameters_->constants_, range)};
    } catch (const InputFault&) {
      if (!is_word || value[0] == '-' || parameters_->constants_.count(value) > 0)
        throw;
      throw InputFault("unknown choice " + cite(value),
                       suggest_word(value, words) + ", or " + form);
    }
  });
}

void Parameters::read_constants(const std::string& section_name, const Key& key) {
  Section fields = section(section_name);
  constants_.clear();
  fields.read<bool>(key, "definitions", {}, [&](const std::string& value) {
    for (const std::string& definition : split_list(unquote(value), ",;")) {
      try {
        define_constant(definition, constants_);
      } catch (const InputFault& bad) {
        add_fault({fields.origin(key.name), bad.complaint().cause, bad.complaint().remedy});
      }
    }
    return true;
  });
}

bool Section::given(const std::string& key) const {
  return !parameters_->entry(name_, key).text.empty();
}

bool Section::faulty(const std::string& key) const {
  return parameters_->entry(name_, key).faulty;
}

Origin Section::origin(const std::string& key) const {
  Origin result =
      given(key) ? parameters_->entry(name_, key).origin : parameters_->subsection(name_).origin;
  result.key = key.empty() ? name_ : name_ + "/" + key;
  return result;
}

void Section::reject(const std::string& key, const std::string& cause, const std::string& remedy) {
  if (!key.empty() && faulty(key))
    return;
  parameters_->entry(name_, key).faulty = true;
  parameters_->add_fault({origin(key), cause, remedy});
}

void Section::ignore(const std::string& key, const std::string& reason) {
  Parameters::Entry& entry = parameters_->entry(name_, key);
  if (given(key) && !entry.ignored)
    parameters_->add_warning({origin(key), "has no effect because " + reason, ""});
  entry.ignored = true;
}

} // namespace nsfr
