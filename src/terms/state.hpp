#pragma once

// The path of release 1.0.
#include "state/state.hpp"
