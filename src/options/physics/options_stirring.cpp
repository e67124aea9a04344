// The options for the random driving of turbulence.

#include <fmt/format.h>

#include "options/option_table.hpp"

namespace fvfeec {

void OptionTable::declare_stirring() {
  Stir& stir = config_.problem.stir;
  const auto stirs = [&stir] { return stir.power > 0; };
  const auto store_band = [&stir](const GivenOption& option, const std::vector<double>& ends) {
    if (ends.size() != 2) option.refuse(fmt::format("takes 2 numbers, but has {}", ends.size()));
    if (ends[1] < ends[0])
      option.refuse(fmt::format("KMAX = {} must be at least KMIN = {}", ends[1], ends[0]));
    stir.band = {ends[0], ends[1]};
  };
  start_group("Stirring", Record::physics);
  number("stir_power", stir.power, Range::at_least(0), "The work per mass and time of a random force.")
      .by_default("0")
      .shown_if(stirs);
  add({.name = "stir_k",
       .argument = "KMIN,KMAX",
       .help = "The force's wave numbers, in units of 2 pi over the longest side of the box.",
       .fallback = "1,2",
       .rule = NumberRule{.range = Range::at_least(0), .split = split_numbers, .store = store_band},
       .show =
           [&stir] {
             return Lines{{"stir_k", write_numbers({stir.band[0], stir.band[1]})}};
           }})
      .shown_if(stirs);
  number("stir_time", stir.time, Range::above(0), "Its correlation time.")
      .or_keyword("auto", [] {})
      .by_default("auto: the turnover time of the stirred eddies")
      .shown_if([&stir, stirs] { return stirs() && stir.time > 0; });
  number("stir_compressive", stir.compressive, Range::between(0, 1),
         "The part of its square that has no curl.")
      .by_default("0")
      .shown_if(stirs);
  number("stir_helicity", stir.helicity, Range::between(-1, 1), "The relative helicity of the rest.")
      .by_default("0")
      .shown_if(stirs);
  number("stir_seed", stir.seed, Range::integers(0, 1e15), "Chooses the random numbers.")
      .by_default("1")
      .shown_if(stirs);
}

}  // namespace fvfeec
