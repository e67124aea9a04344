#include "formula/given_option.hpp"

#include "formula/text.hpp"
#include "parallel/error.hpp"

namespace fvfeec {

std::string GivenOption::label() const {
  return (origin.empty() ? "-" : origin + ": -") + text::excerpt(name);
}

void GivenOption::refuse(std::string_view reason) const {
  throw InputError(label() + ": " + std::string(reason));
}

}  // namespace fvfeec
