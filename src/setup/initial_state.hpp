#pragma once

// The path of release 1.0.
#include "initial/initial_state.hpp"
