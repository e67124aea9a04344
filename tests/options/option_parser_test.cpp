// Where CLI11's own habits differ from what our options promise.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <array>
#include <limits>

#include "options/reading.hpp"

namespace fvfeec {
namespace {

using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;
using Words = std::vector<std::string>;

std::string reply(const Words& words) { return read_config(words, Communicator(MPI_COMM_SELF)).reply; }

TEST(OptionParser, RefusesAlikeInAFileAndOnTheCommandLine) {
  const std::vector<std::array<std::string, 3>> mistakes{
      {"-cv", "0", "must be above 0, but is 0"},
      {"-max_retries", "100.5", "must be a whole number from 0 to 100, but is 100.5"},
      {"-output_times", "1,-1/2", "must be at least 0, but is -0.5"},
      {"-scheme", "1", "\"1\" is not one of imex, theta"},
      {"-rusanov_speed", "auto", "\"auto\" is not one of flow, alfven, mhd"},
      {"-bc_x", "wall,Nosilp", "; did you mean noslip?"},
      {"-helicity", "2", "\"2\" is not one of true, false, yes, no, on, off, 1, 0"},
      {"-helicity", "{}", "\"{}\" is not one of true, false, yes, no, on, off, 1, 0"},
      {"-wall_temperature_x_low", "-1", "must be above 0, but is -1"},
      {"-alfven_ksp_atol", "-1", "must be at least 0, but is -1"},
  };
  for (const auto& [name, value, reason] : mistakes) {
    EXPECT_THAT(refusal_of(fmt::format("\n{} {}", name, value)),
                testing::AllOf(HasSubstr("case.opts:2: " + name + ": "), EndsWith(reason)));
    EXPECT_THAT(refusal_of("", {name, value}),
                testing::AllOf(StartsWith("command line: " + name + ": "), EndsWith(reason)));
  }
}

TEST(OptionParser, ChecksOnlyTheValueThatWins) {
  const Config config = read_changes(
      "-cfl junk -output_times 1,,2 -helicity maybe",
      {"-cfl", "-1", "-cfl", "0.5", "-output_times", "0.1,0.2", "-output_times", "0.3", "-helicity", "no"});
  EXPECT_EQ(config.scheme.cfl, 0.5);
  EXPECT_THAT(config.output.snapshot_times, ElementsAre(0.3));
  EXPECT_FALSE(config.output.helicity);
}

TEST(OptionParser, StoresInTheOrderOfTheTableWhateverTheSource) {
  EXPECT_EQ(read_changes("-cfl 0.25", {"-scheme", "theta"}).scheme.cfl, 0.25);
  EXPECT_EQ(read_changes("-scheme theta", {"-cfl", "0.25"}).scheme.cfl, 0.25);
  EXPECT_EQ(refusal_of("-bc_y noslip", {"-wall_velocity_y_low", "1,0,0"}), "");
  EXPECT_EQ(refusal_of("-wall_velocity_y_low 1,0,0", {"-bc_y", "noslip"}), "");
}

TEST(OptionParser, TakesNumbersUpToTheEndsOfTheirRanges) {
  EXPECT_EQ(read_changes("-cv 5e-324").gas.cv, std::numeric_limits<double>::denorm_min());
  EXPECT_GT(read_changes("-gamma 1.0000000000000002").gas.gamma, 1);
  EXPECT_EQ(read_changes("-max_steps 1e15").stop.max_steps, 1'000'000'000'000'000);
  EXPECT_EQ(read_changes("-max_steps 010").stop.max_steps, 10);
}

TEST(OptionParser, LeavesTextAsItIs) {
  for (const std::string path : {"--", "++", "{}", "[a,b]", "%%", "a=b"}) {
    EXPECT_EQ(read_changes("", {"-output_dir", path}).output.directory, path);
    EXPECT_EQ(read_changes("-output_dir " + path).output.directory, path);
  }
}

TEST(OptionParser, TakesAliasesAndKeywords) {
  EXPECT_EQ(name_of(read_changes("-cross_product Default").scheme.method.cross_product), "compact");
  EXPECT_EQ(read_changes("-outer_iterations AUTO").scheme.method.outer_iterations, kAutomaticRounds);
  EXPECT_FALSE(read_changes("-dt 1", {"-dt", "Off"}).scheme.fixed_dt);
  EXPECT_THAT(refusal_of("-cfl off"), HasSubstr("unknown name off"));
}

TEST(OptionParser, HelpsWhateverElseIsGiven) {
  const std::string page = reply({"-help"});
  EXPECT_THAT(page, HasSubstr("\nGas:\n  -gamma X\n      Ratio of specific heats. Must be above 1."));
  EXPECT_EQ(reply({"-h"}), page);
  EXPECT_EQ(reply({"-version", "-cfl", "junk", "--HELP", "-options_file", "absent.opts"}), page);
  EXPECT_THAT(reply({"-help=markdown"}), StartsWith("\n### Grid and boundaries\n"));
  EXPECT_THAT(page, StartsWith(reply({"-version", "no"})));
}

}  // namespace
}  // namespace fvfeec
