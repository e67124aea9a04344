#pragma once

// The path of release 1.0.
#include "formula/given_option.hpp"
