#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "options/config.hpp"

// What a checkpoint keeps of the user's measures.
namespace fvfeec {

inline constexpr const char* kSteadyMeasure = "-steady_tol";

/// The option and its value with all names spelt out: for a column by its name, and for the rest by their
/// options, with the dash.
std::map<std::string, std::string> measure_definitions(const Config& config);

/// The present measures that are as they were. Warns of those whose name now stands for something else.
std::set<std::string> unchanged_measures(const std::map<std::string, std::string>& before,
                                         const Config& config, std::vector<std::string>& warnings);

}  // namespace fvfeec
