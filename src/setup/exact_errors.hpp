#pragma once

// The path of release 1.0.
#include "output/exact_errors.hpp"
