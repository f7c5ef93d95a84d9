#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/file_names.h"
#include "nsfr/output/files/json.h"
#include "nsfr/output/files/run_directory.h"
#include "nsfr/output/files/shared_file.h"
#include "nsfr/output/files/table_file.h"
#include "support/case_text.h"
#include "support/scratch.h"

namespace nsfr {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(OutputText, NumbersComeBackToTheBit) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 1000; ++i) {
    const double value = std::ldexp(std::uniform_real_distribution<>(-1, 1)(random), i - 500);
    EXPECT_EQ(std::stod(format_number(value)), value);
  }
  EXPECT_EQ(csv_line(std::vector<double>{20, 0.1, -std::nan("")}), "20,0.10000000000000001,nan\n");
}

TEST(OutputText, NamesStayTextInCsv) {
  EXPECT_EQ(csv_line({"plain", "a,b", "say \"hi\"", "=1+1", "@x,y", "-1e-3", "-x", ""}),
            "plain,\"a,b\",\"say \"\"hi\"\"\",'=1+1,\"'@x,y\",-1e-3,'-x,\n");
}

TEST(OutputText, JsonIsValidWhateverItHolds) {
  EXPECT_EQ(JsonObject()
                .text("a\"b", "\\\n\xc3\xa9\xe9")
                .object("in", JsonObject().number("x", INFINITY).number("y", NAN).number("z", 1))
                .count("n", 9007199254740993)
                .str(),
            "{\n  \"a\\\"b\": \"\\\\\\u000a\xc3\xa9\\u00e9\",\n"
            "  \"in\": {\n    \"x\": null,\n    \"y\": null,\n    \"z\": 1\n  },\n"
            "  \"n\": 9007199254740993\n}\n");
}

TEST(OutputText, NamesStayInTheirDirectory) {
  EXPECT_EQ(file_name_part("../a b,\"<&>="), "..%2Fa%20b%2C%22%3C%26%3E%3D");
  const std::string long_name(300, 'w');
  EXPECT_LT(file_name_part(long_name).size(), 200U);
  EXPECT_NE(file_name_part(long_name + "a"), file_name_part(long_name + "b"));
}

TEST(OutputDirectoryParallel, ListsASeriesByNumberAndNothingElse) {
  const Scratch scratch(MPI_COMM_WORLD);
  const Communicator world(MPI_COMM_WORLD);
  RunDirectory directory(scratch / "out", world);
  for (const char* name : {"a_100.x", "a_99.x", "a_07.x", "a_8.x", "a_09.x.partial", "b_10.x"})
    directory.write(name, "");
  EXPECT_THAT(numbers_in_directory({"a_", 2, ".x"}, scratch / "out", world),
              ElementsAre(7, 99, 100));
  EXPECT_THAT(numbers_in_directory({"a_", 2, ".x"}, scratch / "none", world), ElementsAre());
}

TEST(OutputTable, GoesOnAfterTheRowsToKeep) {
  const Scratch scratch;
  write_file(scratch / "t.csv", "step,\"a,b\"\n0,5\n10,6\n13,7\n2");
  for (const double keep_until : {100, 10}) { // the cut-off "2" is no row
    TableFile table(scratch / "t.csv", {"step", "a,b"}, keep_until);
    table.add({20, 8});
    table.flush();
    EXPECT_EQ(content_of(scratch / "t.csv"), std::string("step,\"a,b\"\n0,5\n10,6\n") +
                                                 (keep_until > 13 ? "13,7\n" : "") + "20,8\n");
  }
}

TEST(OutputTable, KeepsTheColumnsOfBothParts) {
  const Scratch scratch;
  write_file(scratch / "t.csv", "step,old,both\n0,1,2\n10,3,4\n");
  TableFile table(scratch / "t.csv", {"step", "both", "new"}, 0);
  table.add({5, 6, 7});
  table.flush();
  EXPECT_EQ(content_of(scratch / "t.csv"), "step,old,both,new\n0,1,2,nan\n5,nan,6,7\n");
}

TEST(OutputDirectory, TouchesOnlyItsOwnFiles) {
  const Scratch scratch;
  const Communicator self(MPI_COMM_SELF);
  RunDirectory(scratch / "out", self).write("ours.csv", "1");
  write_file(scratch / "out/theirs.csv", "2");
  write_file(scratch / "outside.csv", "3");
  std::ofstream(scratch / "out/nsfr-files.txt", std::ios::app) << "../outside.csv\n";

  RunDirectory directory(scratch / "out", self);
  directory.clear();
  EXPECT_THAT(names_in(scratch / "out"), ElementsAre("nsfr-files.txt", "theirs.csv"));
  EXPECT_THAT(error_message([&] { directory.write("theirs.csv", ""); }),
              HasSubstr("nsfr did not write it"));
  EXPECT_EQ(content_of(scratch / "out/theirs.csv"), "2");
  EXPECT_EQ(content_of(scratch / "outside.csv"), "3");
}

TEST(OutputDirectoryParallel, AdmitsOneRunAtATime) {
  const Scratch scratch(MPI_COMM_WORLD);
  const auto enter = [&] { return RunDirectory(scratch / "out", Communicator(MPI_COMM_WORLD)); };
  {
    const RunDirectory first = enter();
    EXPECT_THAT(error_message(enter), HasSubstr("another run is using this directory"));
  }
  EXPECT_EQ(error_message(enter), "");
}

TEST(OutputSharedFileParallel, AppearsWholeOrNotAtAll) {
  const Scratch scratch(MPI_COMM_WORLD);
  const Communicator world(MPI_COMM_WORLD);
  // Too long for Open MPI's MPI-IO, and ROMIO would take the colon for a prefix.
  const std::filesystem::path directory =
      scratch / std::string(200, 'a') / ("b:" + std::string(200, 'b'));
  const RunDirectory made(directory, world);
  SharedFile(directory / "dropped", world).append("x");

  SharedFile file(directory / "kept", world);
  for (int rank = 0; rank < world.size(); ++rank)
    if (const std::uint64_t offset = file.grow(rank); rank == world.rank())
      file.write_at(offset, std::string(rank, static_cast<char>('a' + rank)));
  EXPECT_FALSE(exists(directory / "kept"));
  file.commit();
  std::string expected;
  for (int rank = 0; rank < world.size(); ++rank)
    expected.append(rank, static_cast<char>('a' + rank));
  EXPECT_EQ(content_of(directory / "kept"), expected);
  EXPECT_THAT(names_in(directory), ElementsAre("kept", "nsfr-files.txt"));
}

} // namespace
} // namespace nsfr
