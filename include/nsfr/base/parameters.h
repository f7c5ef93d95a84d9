// How a module declares and reads its parameters, next to the settings that hold them.
#pragma once

#include <filesystem>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "nsfr/base/error.h"
#include "nsfr/base/formula.h"
#include "nsfr/base/point.h"

namespace nsfr {

/// A parameter's name, its default as a user would write it, and its entry in the reference.
struct Key {
  std::string name;
  std::string default_text;
  std::string help;
};

struct Range {
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  bool excludes_lower = false;

  static Range above(double bound) { return {bound, Range{}.upper, true}; }
  static Range at_least(double bound) { return {bound}; }
};

/// What a module has said of a key: the stuff of the parameter reference.
struct Declaration {
  std::string section;
  Key key;
  std::string form;               ///< "a number above 0"; empty if only words will do
  std::vector<std::string> words; ///< the choices, if any
};

class Parameters;

/// One subsection of a case. Reading a key also declares it. A bad value is noted and the default
/// returned, so that one pass finds all of a file's faults. An empty value counts as not given.
class Section {
public:
  Section(Parameters& parameters, std::string name);

  bool flag(const Key& key);
  int integer(const Key& key, Range range = {});
  double number(const Key& key, Range range = {});
  std::optional<int> optional_integer(const Key& key, Range range = {});
  std::optional<double> optional_number(const Key& key, Range range = {});

  /// `count` numbers, separated by commas. One value serves all if `one_serves_all`.
  /// Empty if the key is.
  std::vector<double> numbers(const Key& key, int count, bool one_serves_all = false);
  /// As numbers(), and one value serves all.
  std::vector<int> integers(const Key& key, int count, Range range);
  std::vector<Point> points(const Key& key, int dimension);

  std::string text(const Key& key);
  /// A list separated by commas, in which an item may be quoted.
  std::vector<std::string> names(const Key& key);
  /// Resolved against the file that set it; empty if the key is.
  std::filesystem::path path(const Key& key);
  /// One formula for each of `components`, which names them in messages; or none.
  /// They may use the variables that `state` names.
  Formulas formulas(const Key& key, const std::vector<std::string>& components,
                    const std::vector<std::string>& state = {});

  /// The index of the word in `words`; -1 if the key is empty or bad and has no default.
  int word(const Key& key, const std::vector<std::string>& words);

  template <typename Value>
  Value choice(const Key& key, const std::vector<std::pair<std::string, Value>>& options) {
    std::vector<std::string> words;
    words.reserve(options.size());
    for (const auto& option : options)
      words.push_back(option.first);
    const int index = word(key, words);
    return options[index < 0 ? 0 : index].second;
  }

  /// For a key that takes either; `word` is empty if it is a number, and both if the key is.
  struct WordOrNumber {
    std::string word;
    std::optional<double> number;
  };
  WordOrNumber word_or_number(const Key& key, const std::vector<std::string>& words,
                              Range range = {});

  bool given(const std::string& key) const;
  /// Whether the key has a fault, so that checks which build on its value can be skipped.
  bool faulty(const std::string& key) const;
  /// The key's line; the subsection's if the key is not given or is "".
  Origin origin(const std::string& key) const;
  /// Notes a fault, unless the key has one already.
  void reject(const std::string& key, const std::string& cause, const std::string& remedy);
  /// Leaves the key out of the record of the run. If it is given, warns that it has no effect
  /// because `reason`.
  void ignore(const std::string& key, const std::string& reason);

private:
  friend class Parameters;

  /// Declares the key, and parses its text, or its default if the text is missing or bad.
  template <typename Value, typename Parse>
  Value read(const Key& key, const std::string& form, const std::vector<std::string>& words,
             const Parse& parse);

  Parameters* parameters_;
  std::string name_;
};

/// All the settings of one case, as text, and what the modules have declared of them.
/// Names match in any letter case.
class Parameters {
public:
  Parameters() = default;
  /// `file` takes the blame for what is missing from it.
  explicit Parameters(std::string file) : file_(std::move(file)) {}
  const std::string& file() const { return file_; }

  /// Sets "Section/Key", over any earlier value. A path in `value` is relative to the origin's
  /// file if the origin has a line, and otherwise to the working directory.
  void set(const std::string& name, const std::string& value, const Origin& origin = {});
  /// Notes that the case has this subsection, even if it sets nothing.
  void open(const std::string& section, const Origin& origin);

  Section section(const std::string& name);
  /// The labels of the subsections "`kind` label", as the user spelt them.
  std::vector<std::string> labels(const std::string& kind) const;

  /// Declares and reads the constants that all later numbers and formulas may use.
  void read_constants(const std::string& section, const Key& key);
  const Constants& constants() const { return constants_; }

  void add_fault(Complaint complaint);
  void add_warning(Complaint complaint);
  const std::vector<Complaint>& faults() const { return faults_; }
  const std::vector<Complaint>& warnings() const { return warnings_; }

  /// Call when all modules have read their keys. A key that none read draws a warning if
  /// `reference` declares it, and is a fault otherwise. Throws one error with all the faults.
  void finish(const Parameters& reference);
  void finish() { finish(Parameters()); }

  /// A case file with every setting that took effect, defaults included, and absolute paths.
  std::string record() const;
  /// The value of "Section/Key" in that record; empty if it is not there.
  std::string recorded(const std::string& name) const;
  /// In order of declaration. A key comes once for each different way it was declared.
  const std::vector<Declaration>& declarations() const { return declarations_; }

private:
  friend class Section;

  struct Entry {
    std::string key;
    std::string text; ///< as given
    Origin origin;
    std::string effective; ///< for the record
    int read_as = 0;       ///< 1 for the first key that was read, and so on; 0 if never read
    bool ignored = false;
    bool faulty = false;
  };
  struct Subsection {
    std::string name;
    Origin origin;
    bool given = false;
    bool read = false;
    std::map<std::string, Entry> entries; ///< by folded key
  };

  Subsection& subsection(const std::string& name);
  Entry& entry(const std::string& section, const std::string& key);
  void declare(const Declaration& declaration);
  void report_unread(const Subsection& subsection, const std::vector<Declaration>& known);

  std::string file_;
  std::vector<Subsection> subsections_;
  std::map<std::string, std::size_t> subsection_index_; ///< by folded name
  std::vector<Declaration> declarations_;
  int n_keys_read_ = 0;
  Constants constants_;
  std::vector<Complaint> faults_;
  std::vector<Complaint> warnings_;
};

} // namespace nsfr
