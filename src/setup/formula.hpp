#pragma once

#include <memory>

namespace fvfeec {

/// A function of position and time. Copies share one parser. The default is zero.
class Formula {
 public:
  Formula() = default;

 private:
  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

}  // namespace fvfeec
