#include "options/variables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/limits.hpp"
#include "formula/text.hpp"

namespace fvfeec {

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
