#pragma once

#include <string>
#include <vector>

#include "sides/condition.hpp"

namespace fvfeec {

/// A word of -bc_x, and what it stands for.
struct SideKind {
  std::string name;
  SideTraits traits{};
  std::shared_ptr<const SideCondition> (*make)(const Grid&, const Side&) = nullptr;
};

template <class Condition>
SideKind side_kind(std::string name) {
  return {std::move(name), Condition::kTraits,
          [](const Grid& grid, const Side& side) -> std::shared_ptr<const SideCondition> {
            return std::make_shared<Condition>(grid, side);
          }};
}

/// By BoundaryKind.
std::vector<SideKind>& side_kinds();

}  // namespace fvfeec
