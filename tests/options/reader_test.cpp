// The rarer forms and mistakes. tests/end_to_end/test_input_*.py take the common ones through the program.

#include <gmock/gmock.h>

#include <cmath>
#include <cstdlib>
#include <numbers>

#include "options/reading.hpp"

namespace fvfeec {
namespace {

using testing::Contains;
using testing::HasSubstr;
using Pairs = std::vector<std::pair<std::string, std::string>>;

TEST(Reader, TakesOtherSpellingsOfTheSameOptions) {
  const Pairs same{
      {"-grid 16 X 12", "-grid 16,12"},
      {"-grid 16\u00d712", "-grid 16,12"},
      {"-grid (16, 12)", "-grid 16,12"},
      {"-grid [16, 12]", "-grid 16,12"},
      {"-grid (8)*2,(12)", "-grid 16,12"},
      {"-grid 2^4, 0.1*120", "-grid 16,12"},
      {"-domain -1 1 -2 -1", "-domain -1,1,-2,-1"},
      {"-domain -\u03c0, \u03c0, 0,1", "-domain -pi,pi,0,1"},
      {"-domain 0,max(1,2), 0,1", "-domain 0,2,0,1"},
      {"-bc_x \"Wall\",'NOSLIP'", "-bc_x wall,noslip"},
      {"-bc_x wall wall", "-bc_x wall"},
      {"-cfl= .5\r-cv =+2.", "-cfl 0.5 -cv 2"},
      {"-cfl 5\u00d710^\u22121", "-cfl 0.5"},
      {"-cfl \u22121e\u22121*\u22125 # \xe9", "-cfl 0.5"},
      {"-cfl 5\u00b710\u207b\u00b9 -cv 10\u00b2\u00b3", "-cfl 0.5 -cv 10^23"},
      {"-grid 1.6e1x12", "-grid 16,12"},
      {"-helicity YES -overwrite=false", "-helicity"},
      {"-dt off -picard_b_tol OFF", ""},
      {"-output_times 0.5 0.25 0.5", "-output_times 1/4,1/2"},
      {"-wall_limit 1-00:30:00", "-wall_limit 24:30:00"},
      {"-scheme theta -theta_b 0.7", "-theta_eta 0.7 -theta_b 0.7 -scheme Theta"},
      {"-snapshot_fields RHO, b", "-snapshot_fields rho,B"},
      {"-Alfven_KSP_Type PIPECG -alfven_ksp_max_it 1e3", "-alfven_ksp_type pipecg -alfven_ksp_max_it 1000"},
      {"-output_dir ~/a b",
       "-output_dir '" + std::string(std::getenv("HOME") != nullptr ? std::getenv("HOME") : "~") + "/a b'"},
  };
  for (const auto& [typed, clean] : same) {
    EXPECT_EQ(read_changes(typed).resolved, read_changes(clean).resolved) << typed;
  }
}

TEST(Reader, EvaluatesFormulas) {
  const double x = 0.25;
  const double y = 2;
  const std::vector<std::pair<std::string, double>> values{
      {"-ux -y -p 1", -y},
      {"-ux -x-y -p 1", -x - y},
      {"-ux 1 -x -y", 1 - x - y},
      {"-ux 1 -sin (y)", 1 - std::sin(y)},
      {"-ux -y^2 + 2**-1", 0.5 - y * y},
      {"-ux 2^3^2", 512},
      {"-ux pi - _pi + pi", std::numbers::pi},
      {"-ux log(_e) + ln(1) + log10(100)", 3},
      {"-ux pow(y, 3) + hypot(3, 4) + sech(0) + mod(-x, 1)", 14.75},
      {"-ux x>=-1 && y!=2 || x<y ? 3 : 4", 3},
      {"-ux (x < 1) + (y \u2264 1) + y\u00b2", 5},
      {"-let_a 2 -let_A 3 -ux a^A", 8},
      {"-ux r -let_r s*s -let_s x + y", (x + y) * (x + y)},
      {"-let_min 3 -let_sign 2 -ux min(min, 7)*sign", 6},
      // Names that are also options.
      {"-let_p 3 -ux -p", -3},
      {"-let_p 3 -ux 1 -p -p 2", -2},
      {"-let_p 3 -ux 1 -p * 2", -5},
      {"-let_p 3 -ux 1 -p (2 + y)", 1},
      {"-let_Bx 3 -ux 1 -Bx -y", 1},
      {"-let_helicity 3 -ux 1 -helicity", 1},
  };
  for (const auto& [line, value] : values) {
    EXPECT_DOUBLE_EQ(read_changes(line).problem.u[0]({{x, y, 0}}).number, value) << line;
  }
}

TEST(Reader, KnowsNamesThatALaterSourceDefines) {
  const OptionsFile later("later.opts", "-let_gravity 9\n");
  const Config config = read_changes("-gy 1 -gravity -gx -b", {"-options_file", later.path(), "-let_b", "2"});
  EXPECT_EQ(config.problem.acceleration[1]({}).number, -8);
  EXPECT_EQ(config.problem.acceleration[0]({}).number, -2);
}

TEST(Reader, LetsAFileWinOverTheFilesThatItNames) {
  const OptionsFile inner("inner.opts", "-cv 2\n-cfl 0.25\n");
  const Config config = read_changes("-cv 3\n-options_file " + inner.path().filename().string());
  EXPECT_EQ(config.gas.cv, 3);
  EXPECT_EQ(config.scheme.cfl, 0.25);
  EXPECT_THAT(refusal_of("-options_file " + std::to_string(getpid()) + "_case.opts"),
              HasSubstr("name itself"));
}

TEST(Reader, RefusesWithTheLineAndTheCause) {
  const Pairs mistakes{
      {"cfl = 0.5", "did you mean -cfl?"},
      {"-cfl: 0.5", "did you mean -cfl?"},
      {"--t-end 2", "did you mean -t_end?"},
      {"-ksp_rtol 1e-3", "_ksp_rtol?"},
      {"-lett_a 1", "did you mean -let_a?"},
      {"-cfl 0.5 -chek", "did you mean -check?"},
      {"! a comment", "a comment starts with #"},
      {"-cfl 0.5 % a comment", "a comment starts with #"},
      {"+ 0.1*sin(x)", "on the line of its option"},
      {"-ux \"sin(x)", "quote is not closed"},
      {"-let_width 1 -ux 1 -widht", "did you mean width?"},
      {"-ux SIN(x)", "did you mean sin?"},
      {"-ux 2x", "operator such as * is missing"},
      {"-ux 2(x + 1)", "operator such as * is missing"},
      {"-ux pi(x + 1)", "write pi*(...)"},
      {"-ux sin(0,5)", "decimal comma"},
      {"-ux 0 < x < 1", "chained"},
      {"-ux x = 1", "write =="},
      {"-ux random()", "needs a seed"},
      {"-let_a a", "cycle"},
      {"-let_x 1", "already has a meaning"},
      {"-cfl nan", "unknown name nan"},
      {"-cfl 1/0", "not finite"},
      {"-cfl 1e999", "too large"},
      {"-cfl x", "must be a constant"},
      {"-cfl 0 5", "operator such as * is missing"},
      {"-cfl \"\"", "a value is missing"},
      {"-cfl\n0.5", "-cfl: a value is missing"},
      {"-grid 16.5", "whole number"},
      {"-grid 0", "whole number"},
      {"-grid 16,", "empty item"},
      {"-grid 1,024", "looks like one number"},
      {"-grid 16\u00b2", "along each axis"},
      {"-domain -0,5, 0,5", "looks like one number"},
      {"-domain 0 2*pi", "put commas"},
      {"-domain 1,0", "must be above"},
      {"-domain 1e9,1e9+1e-5,0,1", "cannot resolve"},
      {"-bc_x periodic,wall", "cannot be periodic"},
      {"-bc_z wall", "needs at least"},
      {"-bc_y noslip -wall_velocity_y_low 0,1,0", "UY must be 0"},
      {"-wall_temperature_x_low 1", "only a wall"},
      {"-wall_velocity_y_hi 1,0,0", "did you mean -wall_velocity_y_high?"},
      {"-helicity -bc_x wall", "periodic"},
      {"-helicity maybe", "not one of"},
      {"-prandtl 1 -conductivity 1", "together"},
      {"-scalar_rho 1", "cannot name a scalar"},
      {"-exact_vx 1", "unknown variable"},
      {"-snapshot_fields rho,dye", "not one of"},
      {"-wall_limit 90", "HH:MM:SS"},
      {"-output_dir $SCRATCH/run", "shell's variables"},
      {"-scheme theta -theta_p 1.5", "from 0 to 1"},
      {"-scheme theta -flux upwind -rusanov_speed mhd", "no meaning"},
      {"-reconstruction feec", "theta only"},
      {"-acoustic_ksp_rtol 0,001", "decimal comma"},
      {"-acoustic_ksp_rtol 2", "below 1"},
      {"-acoustic_pc_type", "a value is missing"},
      {"-log_view profile.txt", "-log_view :profile.txt"},
      {"-malloc_debug please", "not one of"},
  };
  for (const auto& [line, cause] : mistakes) {
    EXPECT_THAT(refusal_of("\r\n\r\n" + line), testing::AllOf(HasSubstr("case.opts:3: "), HasSubstr(cause)))
        << line;
  }
  EXPECT_THAT(refusal_of("", {"-output_dir", "my", "run"}), HasSubstr("takes one path"));
  EXPECT_THAT(refusal_of("", {"-check", "-cv", "1", "-Cv"}), HasSubstr("a value is missing"));
}

TEST(Reader, RefusesEachOptionOfThetaUnderImex) {
  for (const std::string line : {"-flux upwind", "-rusanov_speed flow", "-theta_b 1", "-theta_p 1",
                                 "-theta_eta 1", "-c_h 0", "-c_eta 0"}) {
    EXPECT_THAT(refusal_of(line), HasSubstr("no meaning under -scheme imex"));
    EXPECT_EQ(refusal_of(line, {"-scheme", "theta"}), "");
  }
}

TEST(Reader, WarnsOfWhatIsDoubtful) {
  const auto warnings = [](const std::string& line, const std::vector<std::string>& words = {}) {
    return read_changes(line, words).warnings;
  };
  EXPECT_THAT(warnings(""), testing::IsEmpty());
  EXPECT_THAT(warnings("-cfl 0.8"), Contains(HasSubstr("unstable")));
  EXPECT_THAT(warnings("-scheme theta -theta_b 0"), Contains(HasSubstr("add -dt_speed mhd")));
  EXPECT_THAT(warnings("-dt 1", {"-cfl", "0.5"}), Contains(HasSubstr("no effect")));
  EXPECT_THAT(warnings("-prandtl 1"), Contains(HasSubstr("without -viscosity")));
  EXPECT_THAT(warnings("-domain 0,2"), Contains(HasSubstr("no range for y")));
  EXPECT_THAT(warnings("-ux z"), Contains(HasSubstr("one cell")));
  EXPECT_THAT(warnings("-output_times 2"), Contains(HasSubstr("not reached")));
  EXPECT_THAT(warnings("-output_dir caf\xe9"), Contains(HasSubstr("Windows-1252 as \"caf\u00e9\"")));
  EXPECT_THAT(warnings("-let_p0 1 -p p0", {"-let_P0", "2"}), Contains(HasSubstr("did you mean -let_p0?")));
}

std::string repeated(const std::string& piece, int times) {
  std::string all;
  for (int n = 0; n < times; ++n) all += piece;
  return all;
}

/// -ux is x, by way of so many names, each of which uses the next one twice.
std::string chain_of_names(int length) {
  std::string lines = "-ux n1\n";
  for (int n = 1; n <= length; ++n) {
    const std::string next = n < length ? "n" + std::to_string(n + 1) : "x";
    lines += "-let_n" + std::to_string(n) + " (" + next + " + " + next + ")/2\n";
  }
  return lines;
}

TEST(Reader, WorksUpToItsLimitsAndRefusesPastThem) {
  const auto ux = [](const std::string& lines) {
    return read_changes(lines).problem.u[0]({{2, 0, 0}}).number;
  };
  EXPECT_EQ(ux("-ux x" + repeated("+x", 9499)), 19000);
  EXPECT_EQ(ux("-ux " + repeated("(", 256) + "x" + repeated(")", 256)), 2);
  EXPECT_EQ(ux("-ux " + repeated("x<1?0:", 1000) + "x"), 2);
  EXPECT_EQ(ux(chain_of_names(256)), 2);
  for (const std::string& lines :
       {"-ux x" + repeated("+x", 9500), "-ux " + repeated("(", 257) + "x" + repeated(")", 257),
        chain_of_names(257), chain_of_names(5000), "-let_" + repeated("a", 65) + " 1"}) {
    EXPECT_THAT(refusal_of(lines), testing::AnyOf(HasSubstr("limit"), HasSubstr("at most")));
  }
}

}  // namespace
}  // namespace fvfeec
