#pragma once

#include <limits>

#include "physics/limiter.hpp"
#include "state/method.hpp"

namespace fvfeec {

inline Limiter limiter_for(Reconstruction reconstruction) {
  constexpr double kNoLimit = std::numeric_limits<double>::infinity();
  switch (reconstruction) {
    case Reconstruction::first:
      return {.back_weight = 0, .ahead_weight = 0, .steepest = 0};
    case Reconstruction::minmod:
      return {.back_weight = 0.25, .ahead_weight = 0.25, .steepest = 0.5};
    case Reconstruction::unlimited:
      return {.back_weight = 0.25, .ahead_weight = 0.25, .steepest = 0, .slack = kNoLimit};
    case Reconstruction::feec:
      return {.back_weight = 0, .ahead_weight = 0.5, .steepest = 0, .slack = kNoLimit};
    case Reconstruction::koren:
      break;
  }
  return {.back_weight = 1.0 / 6, .ahead_weight = 1.0 / 3, .steepest = 1, .curvature = 0.53, .lean = 0.1};
}

}  // namespace fvfeec
