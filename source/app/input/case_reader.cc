#include "nsfr/app/input/case_file.h"

#include <algorithm>
#include <map>

#include "nsfr/app/input/text_file.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_nesting = 16; // of subsections, and of includes
constexpr int max_files = 1000;
constexpr int max_statements = 50'000;
constexpr std::size_t max_faults = 100;

/// Without its comment. A '#' is plain text after a backslash or between quotes.
std::string strip_comment(const std::string& line) {
  std::string result;
  std::size_t quoted_until = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '\\' && line[i + 1] == '#')
      ++i;
    else if (line[i] == '#' && i >= quoted_until)
      break;
    const bool starts_word = i > 0 && std::string_view(" =,|").find(line[i - 1]) != line.npos;
    if ((line[i] == '"' || line[i] == '\'') && starts_word && i > quoted_until)
      if (const std::size_t close = line.find(line[i], i + 1); close != line.npos)
        quoted_until = close;
    result += line[i];
  }
  return trim(result);
}

struct Statement {
  std::string text;
  int line = 0;
};

/// Joins continued lines, and drops comments and blank lines.
std::vector<Statement> statements_of(const std::vector<std::string>& lines) {
  std::vector<Statement> statements;
  bool continued = false;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    std::string text = strip_comment(lines[i]);
    if (text.empty()) {
      continued = continued && !trim(lines[i]).empty();
      continue;
    }
    if (!continued)
      statements.push_back({"", static_cast<int>(i) + 1});
    continued = text.back() == '\\';
    statements.back().text.append(text, 0, text.size() - (continued ? 1 : 0));
  }
  return statements;
}

class Reader {
public:
  Reader(CaseFile& result, const Communicator& communicator)
      : result_(result), communicator_(communicator), open_{{&result.content, {}}} {}

  /// Throws InputFault if the file cannot be read.
  void read_file(const fs::path& path) {
    const std::string bytes = read_bytes(path, communicator_);
    if (starts_with(bytes, "$MeshFormat"))
      throw InputFault("this is a mesh, not a case file", "Name it in a case file, as Mesh/File");
    const std::vector<Statement> statements = statements_of(decode_lines(bytes));
    count(path, bytes.size(), statements.size());

    files_.push_back({path, open_.size()});
    for (const Statement& statement : statements)
      if (result_.faults.size() <= max_faults)
        read_statement(trim(statement.text), {path.string(), statement.line, ""});
    while (open_.size() > files_.back().depth)
      close_unended("Add a line 'end' after its last setting");
    files_.pop_back();
  }

private:
  struct OpenFile {
    fs::path path;
    std::size_t depth = 0; ///< the size of open_ when it began
  };
  struct OpenBlock {
    Block* block = nullptr;
    Origin origin;
  };
  using Name = std::pair<const Block*, std::string>;

  void fault(const Origin& origin, const std::string& cause, const std::string& remedy) {
    result_.faults.push_back({origin, cause, remedy});
  }

  void count(const fs::path& path, std::size_t n_bytes, std::size_t n_statements) {
    n_bytes_ += n_bytes;
    n_statements_ += n_statements;
    if (++n_files_ > max_files || n_bytes_ > max_text_bytes || n_statements_ > max_statements)
      throw input_error({path.string(), 0, ""},
                        "the case with its includes is past the limit of " +
                            std::to_string(max_files) + " files, " +
                            std::to_string(max_text_bytes >> 20) + " MB or " +
                            std::to_string(max_statements) + " statements",
                        "Make it smaller");
  }

  void read_statement(const std::string& text, const Origin& origin) {
    const std::string word = text.substr(0, text.find(' '));
    const std::string keyword = fold(word);
    const std::string rest = trim(text.substr(word.size()));
    if (keyword == "set")
      set(rest, origin);
    else if (keyword == "subsection")
      open(rest, origin);
    else if (keyword == "end")
      close(rest, origin);
    else if (keyword == "include")
      include(unquote(rest), origin);
    else if (!text.empty())
      reject(text, word, rest, origin);
  }

  /// Reads a misspelt keyword as what it seems to be, so that the lines after it are judged fairly.
  void reject(const std::string& text, const std::string& word, const std::string& rest,
              const Origin& origin) {
    const std::string nearest = nearest_name(word, {"set", "subsection", "end", "include"});
    const bool assigns = text.find('=') != std::string::npos;
    if (assigns && (nearest != "set" || starts_with(rest, "=")))
      return fault(origin, cite(text) + " does not start with 'set'", "Write 'set Key = value'");
    if (nearest.empty())
      return fault(origin, "cannot read " + cite(text),
                   "Start a line with set, subsection, end or include, and a comment with #. "
                   "End a line with \\ to continue it");
    fault(origin, "unknown keyword " + cite(word), "Did you mean '" + nearest + "'?");
    if (nearest != "include")
      read_statement(nearest + " " + rest, origin);
  }

  bool is_being_read(const std::string& file) const {
    return std::any_of(files_.begin(), files_.end(),
                       [&](const OpenFile& open) { return open.path.string() == file; });
  }

  void set(const std::string& text, const Origin& origin) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0)
      return fault(origin, cite("set " + text) + (equals == 0 ? " has no key" : " has no '='"),
                   "Write 'set Key = value'");
    const Setting setting{tidy_key(text.substr(0, equals)), trim(text.substr(equals + 1)), origin};
    Block& block = *open_.back().block;
    const auto [place, is_new] =
        settings_.try_emplace({&block, fold(setting.key)}, block.settings.size());
    if (is_new)
      return block.settings.push_back(setting);
    // To override what an included file has set is the point of including it.
    Setting& earlier = block.settings[place->second];
    if (is_being_read(earlier.origin.file))
      fault(origin,
            "repeated key " + cite(setting.key) + ", already set on line " +
                std::to_string(earlier.origin.line) +
                (earlier.origin.file == origin.file ? "" : " of " + earlier.origin.file),
            "Remove one of the two");
    else
      earlier = setting;
  }

  void open(const std::string& name, const Origin& origin) {
    if (name.empty())
      fault(origin, "the subsection has no name", "Write 'subsection Name'");
    if (open_.size() > files_.back().depth && !same_name(open_[1].block->name, "Study"))
      close_unended("Add 'end' before line " + std::to_string(origin.line) +
                    ": only Study holds other subsections");
    if (open_.size() > max_nesting)
      throw input_error(origin,
                        "subsections are nested past the limit of " + std::to_string(max_nesting),
                        "Close each with 'end'");
    Block& parent = *open_.back().block;
    Block*& block = blocks_[{&parent, fold(name)}];
    if (block == nullptr)
      block = &parent.blocks.emplace_back(Block{name, origin, {}, {}});
    open_.push_back({block, origin});
  }

  void close_unended(const std::string& remedy) {
    if (result_.faults.size() <= max_faults)
      fault(open_.back().origin, "missing 'end' of subsection " + cite(open_.back().block->name),
            remedy);
    open_.pop_back();
  }

  void close(const std::string& rest, const Origin& origin) {
    if (open_.size() == files_.back().depth)
      return fault(origin, "this 'end' closes no subsection", "Remove it");
    if (!rest.empty() && !same_name(rest, "subsection") &&
        !same_name(rest, open_.back().block->name))
      fault(origin, cite(rest) + " follows 'end'", "Put it on a line of its own, or behind a #");
    open_.pop_back();
  }

  void include(const std::string& name, const Origin& origin) {
    const fs::path path = files_.back().path.parent_path() / name;
    std::string chain;
    for (const OpenFile& file : files_)
      if (std::error_code ignored; !chain.empty() || fs::equivalent(file.path, path, ignored))
        chain += file.path.filename().string() + " -> ";
    communicator_.broadcast(chain);
    if (!chain.empty())
      return fault(origin, "include cycle: " + chain + path.filename().string(),
                   "Remove this include");
    if (files_.size() > max_nesting)
      return fault(origin, "includes are nested past the limit of " + std::to_string(max_nesting),
                   "Include the files from the main one");
    try {
      read_file(path);
    } catch (const InputFault& bad) {
      fault(origin, "cannot include " + cite(name) + ": " + bad.complaint().cause,
            bad.complaint().remedy);
    }
  }

  CaseFile& result_;
  const Communicator& communicator_;
  std::vector<OpenBlock> open_;
  std::vector<OpenFile> files_;
  std::map<Name, Block*> blocks_;
  std::map<Name, std::size_t> settings_;
  int n_files_ = 0;
  std::size_t n_bytes_ = 0;
  std::size_t n_statements_ = 0;
};

} // namespace

CaseFile read_case_file(const fs::path& path, const Communicator& communicator) {
  CaseFile result;
  result.content.origin.file = path.string();
  try {
    Reader(result, communicator).read_file(path);
  } catch (const InputFault& bad) {
    throw input_error(result.content.origin, bad.complaint().cause, bad.complaint().remedy);
  }
  return result;
}

} // namespace nsfr
