#include "setup/given_option.hpp"

#include "parallel/error.hpp"
#include "setup/text.hpp"

namespace fvfeec {

std::string GivenOption::label() const {
  return (origin.empty() ? "-" : origin + ": -") + text::excerpt(name);
}

void GivenOption::refuse(std::string_view reason) const {
  throw InputError(label() + ": " + std::string(reason));
}

}  // namespace fvfeec
