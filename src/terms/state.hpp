#pragma once

// The path of release 1.0.
#include "initial/make_state.hpp"
#include "state/state.hpp"
