#include <gmock/gmock.h>

#include <fstream>
#include <random>

#include "app/study/study_reference.h"
#include "nsfr/app/input/case_file.h"
#include "nsfr/app/input/text_file.h"
#include "nsfr/app/study/study_measures.h"
#include "nsfr/base/text.h"
#include "support/case_text.h"
#include "support/scratch.h"

namespace nsfr {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string sample = R"(# Café € "au" lait
subsection Fields
  set Constants = a=1d-3, b=2**3 # it's a comment
  set Initial = a*sin(pi*x) + \
    # between two halves
    if(x < 1, -b, b); 2
end
subsection Mesh
  set File  = "é #1.msh"
  set Cells = 4, 8
end
subsection Boundary =a/b, "c" <&> \#2
  set Type = wall
end
)";

const std::string study_sample = R"(subsection Study
  set Reference = values.csv
  subsection Vary
    set Mesh/Cells = 2 | max(4, 1 || 0)
  end
  subsection Variant a
    subsection Fields
      set Constants = a=1, b=2
    end
  end
  subsection Variant b, too
  end
  subsection Table one
    set Skip = "b, too"
  end
end
)";

/// Reads a value of each kind.
std::string sample_record(Parameters parameters) {
  parameters.read_constants("Fields", {"Constants", "", ""});
  parameters.section("Fields").formulas({"Initial", "", ""}, {"u", "v"});
  parameters.section("Mesh").path({"File", "", ""});
  parameters.section("Mesh").integers({"Cells", "1", ""}, 2, Range::at_least(1));
  for (const std::string& label : parameters.labels("Boundary"))
    parameters.section("Boundary " + label).word({"Type", "", ""}, {"state", "wall"});
  parameters.finish();
  return parameters.record();
}

std::string utf16(const std::string& text, bool big_endian) {
  const std::map<char, int> wide = {{'\1', 0xE9}, {'\2', 0x20AC}, {'\3', 0xFEFF}};
  std::string bytes;
  for (const char c :
       replace_all(replace_all(replace_all(text, "é", "\1"), "€", "\2"), "\uFEFF", "\3")) {
    const int code = wide.count(c) > 0 ? wide.at(c) : c;
    bytes += static_cast<char>(big_endian ? code >> 8 : code & 0xFF);
    bytes += static_cast<char>(big_endian ? code & 0xFF : code >> 8);
  }
  return bytes;
}

class CaseFileTest : public testing::Test {
protected:
  void SetUp() override { fs::create_directories(directory / "sub"); }

  void write(const std::string& name, const std::string& bytes) const {
    fs::remove(directory / name); // Some file systems flush a file that is overwritten.
    std::ofstream(directory / name, std::ios::binary) << bytes;
  }
  CaseFile read(const std::string& bytes) const {
    write("case.prm", bytes);
    return read_case_file(directory / "case.prm", communicator);
  }
  std::string record(const std::string& bytes) const {
    return sample_record(read(bytes).parameters());
  }
  std::string faults(const std::string& bytes) const {
    return error_message([&] { record(bytes); });
  }

  const Communicator communicator{MPI_COMM_SELF};
  const Scratch directory;
};

TEST_F(CaseFileTest, KeepsOddNamesAndReadsItsOwnRecord) {
  Parameters parameters = read(sample).parameters();
  EXPECT_THAT(parameters.labels("Boundary"), ElementsAre("=a/b, \"c\" <&> #2"));
  EXPECT_EQ(parameters.section("Mesh").path({"File", "", ""}), directory / "é #1.msh");
  EXPECT_THAT(record(sample), HasSubstr("a*sin(pi*x) + if(x < 1, -b, b); 2\n"));
  EXPECT_EQ(record(record(sample)), record(sample));
}

TEST_F(CaseFileTest, ReadsEveryFormThatEditorsSave) {
  const auto swap = [](std::string_view a, std::string_view b) {
    return replace_all(sample, a, b);
  };
  const std::string expected = record(sample);
  for (const std::string& form : {"\uFEFF" + sample,
                                  utf16("\uFEFF" + sample, false),
                                  utf16("\uFEFF" + sample, true),
                                  utf16(swap("\n", "\r\n"), false),
                                  utf16(sample, true),
                                  replace_all(swap("é", "\xE9"), "€", "\x80"),
                                  swap("Café", "Caf\xE9"),
                                  swap("\n", "\r\n"),
                                  swap("\n", "\r"),
                                  swap(" ", "\t"),
                                  swap(" ", "\u00A0"),
                                  swap("-", "−"),
                                  trim(sample),
                                  swap("set ", "SET   "),
                                  swap("subsection Mesh", "Subsection MESH"),
                                  swap("end", "End"),
                                  swap("Cells", "cELLS"),
                                  swap("wall", "Wall"),
                                  swap("Boundary ", "boundary  "),
                                  swap("\"é #1.msh\"", "'é #1.msh'"),
                                  swap("\"é #1.msh\"", "é \\#1.msh"),
                                  swap("\"é #1.msh\"", "“é \\#1.msh”")})
    EXPECT_EQ(record(form), expected);
}

TEST_F(CaseFileTest, ReportsEveryFaultWithItsLine) {
  EXPECT_THAT(faults("subsection Mesh\n set Cells = 2\n set CELLS = 3\n File = a\n"
                     "subsection Fields\n sett Initial = q\n set Constants\nend\nend\n"
                     "subsction Boundary a\n set Typ = wall\n"),
              ContainsRegex("case.prm:1: missing 'end'.*before line 5.*"
                            "case.prm:3: repeated key.*line 2.*case.prm:4: .*'set'.*"
                            "case.prm:6: .*'sett'.*case.prm:6: .*'q' at column 1.*"
                            "case.prm:7: .*no '='.*case.prm:9: .*closes no.*"
                            "case.prm:10: .*mean 'subsection'.*case.prm:11: .*mean 'Type'"));
}

TEST_F(CaseFileTest, IncludesRelativeToTheIncludingFileAndMayOverrideIt) {
  write("sub/base.prm", "subsection Mesh\n set Cells = 2\n include 'more.prm'\nend");
  write("sub/more.prm", "set File = a.msh");
  EXPECT_THAT(record("include sub/base.prm\nsubsection Mesh\n set Cells = 3\nend"),
              AllOf(HasSubstr("Cells = 3"), HasSubstr((directory / "sub/a.msh").string())));
  EXPECT_THAT(faults("subsection Mesh\n set Cells = 3\nend\ninclude sub/base.prm"),
              HasSubstr("base.prm:2: repeated key"));
  EXPECT_THAT(faults("\ninclude none.prm"), ContainsRegex("case.prm:2: .*none.prm.*No such file"));
  write("sub/loop.prm", "include ../case.prm");
  EXPECT_THAT(faults("include sub/loop.prm"),
              HasSubstr("loop.prm:1: include cycle: case.prm -> loop.prm -> case.prm"));
}

TEST_F(CaseFileTest, RefusesWhatIsPastALimitOrNotText) {
  EXPECT_THAT(faults(std::string(max_text_bytes + 1, '#')), HasSubstr("limit of 4 MB"));
  EXPECT_THAT(faults(join(std::vector<std::string>(20, "subsection Study"), "\n")),
              HasSubstr("nested past the limit"));
  // Each file includes the next twice, which makes 2^15 in all.
  for (int level = 0; level < 15; ++level)
    write(std::to_string(level),
          join(std::vector<std::string>(2, "include " + std::to_string(level + 1)), "\n"));
  write("15", "");
  EXPECT_THAT(faults("include 0"), HasSubstr("limit of 1000 files"));
  EXPECT_THAT(faults(std::string("\x7F"
                                 "ELF\0\1",
                                 6)),
              HasSubstr("not a text file"));
  EXPECT_THAT(faults("$MeshFormat\n2.2 0 8\n"), HasSubstr("this is a mesh"));
}

TEST_F(CaseFileTest, PlansEveryCombinationOfAStudy) {
  CaseFile file = read(study_sample);
  const StudyPlan plan = plan_study(file, {{"Time/Step", "1|2|3", {}}}, {});
  EXPECT_TRUE(file.faults.empty());
  ASSERT_EQ(plan.size(), 12);
  EXPECT_EQ(plan.describe(4),
            "table 'one', variant 'a', Mesh/Cells = max(4, 1 || 0), Time/Step = 2");
  EXPECT_THAT(plan.varied_keys(), ElementsAre("Fields/Constants", "Mesh/Cells", "Time/Step"));
  EXPECT_FALSE(plan.skips(5));
  EXPECT_TRUE(plan.skips(6));
  EXPECT_EQ(order_axis(plan).value_or(OrderAxis{}).axis, 2U);
  EXPECT_EQ(plan_study(file, {}, {{"mesh/cells", "3", {}}}).size(), 2);
  plan_study(file, {{"Fields/Constants", "a=1|a=2", {}}}, {});
  EXPECT_THAT(input_error(file.faults).what(), HasSubstr("is set by a variant as well"));
}

std::string mutate(std::string text, std::mt19937& random) {
  const std::vector<std::string> pieces = {
      "\"",   "'",   "\\",    "#",           "=",
      ",",    ";",   "|",     "/",           "(",
      ")",    "\n",  " ",     "-",           "?",
      ":",    "^",   "1e308", "\xC3",        "\xFF\xFE",
      "“",    "”",   "end\n", "subsection ", "include case.prm\n",
      "set ", "min("};
  for (int n = 1 + static_cast<int>(random() % 4); n > 0 && !text.empty(); --n) {
    const std::size_t at = random() % text.size();
    const auto kind = random() % 8;
    if (kind == 0)
      text[at] = static_cast<char>(random());
    else if (kind == 1)
      text.insert(at, text.substr(random() % text.size(), random() % 60));
    else if (kind < 4)
      text.erase(at, random() % 8);
    else
      text.insert(at, pieces[random() % pieces.size()]);
  }
  return text;
}

TEST_F(CaseFileTest, SeededMutationsAreReadOrRefusedAsBadInput) {
  std::mt19937 random(2024);
  int n_read = 0;
  const int n_trials = 1500;
  for (int trial = 0; trial < n_trials; ++trial) {
    const std::string text = mutate(trial % 3 == 0 ? sample + study_sample : sample, random);
    write("values.csv", mutate("variant,Mesh/Cells,l2_u,note\n\"b, too\",2,1d-3,\"a\"\n", random));
    try {
      CaseFile file = read(text);
      StudyRow row;
      std::vector<Complaint> reference_faults;
      StudyReference(plan_study(file, {}, {}).settings, communicator, reference_faults).apply(row);
      const std::string first = sample_record(file.parameters());
      ++n_read;
      EXPECT_EQ(error_message([&] { EXPECT_EQ(record(first), first) << text; }), "") << text;
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), ExitStatus::bad_input) << text;
      EXPECT_THAT(error.what(), HasSubstr("case.prm")) << text;
    }
  }
  EXPECT_GT(n_read, n_trials / 20);
  EXPECT_LT(n_read, n_trials / 2);
}

} // namespace
} // namespace nsfr
