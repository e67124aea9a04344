#pragma once

namespace fvfeec {

/// What a run measures as it goes.
struct Measures {};

}  // namespace fvfeec
