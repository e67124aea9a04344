#include "options/variables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/limits.hpp"
#include "formula/text.hpp"

namespace fvfeec {

std::optional<int> side_ending(std::string_view option) {
  for (int side = 0; side < std::ssize(kSideNames); ++side) {
    if (option.ends_with(fmt::format("_{}", kSideNames[side]))) return side;
  }
  return std::nullopt;
}

std::string_view fixed_variable_in(std::string_view option) {
  if (!option.starts_with(kFixedPrefix)) return "";
  option.remove_prefix(kFixedPrefix.size());
  const std::optional<int> side = side_ending(option);
  return side ? option.substr(0, option.size() - kSideNames[*side].size() - 1) : "";
}

std::size_t add_scalar(const std::string& name, const GivenOption& option, Config& config) {
  if (!text::is_name(name) || name.size() > limits::kNameLength) {
    option.refuse(fmt::format(
        "\"{}\" cannot name a scalar: a name is a letter followed by letters, digits or _, at most {} in all",
        text::excerpt(name), limits::kNameLength));
  }
  constexpr std::array kDatasets{"x", "y", "z", "u", "B", "energy", "mx", "my", "mz"};
  if (std::ranges::count(kDatasets, name) > 0 || std::ranges::count(kVariableNames, text::lower(name)) > 0) {
    option.refuse(fmt::format("{} cannot name a scalar, since the output uses that name", name));
  }
  std::vector<std::string>& names = config.scalar_names;
  const std::ptrdiff_t index = std::ranges::lower_bound(names, name) - names.begin();
  if (!std::ranges::binary_search(names, name)) {
    if (names.size() == limits::kScalars) {
      option.refuse(fmt::format("there are more scalars than the limit of {}", limits::kScalars));
    }
    names.insert(names.begin() + index, name);
    config.problem.scalars.emplace(config.problem.scalars.begin() + index);
  }
  return index;
}

}  // namespace fvfeec
