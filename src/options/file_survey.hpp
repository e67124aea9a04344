#pragma once

#include <functional>

#include "io/hdf5_reader.hpp"
#include "options/option_table.hpp"

namespace fvfeec {

/// Runs work on the open file, and turns a failure into a refusal of the option. Not collective.
void with_initial_file(const GivenOption& file, const std::function<void(const Hdf5Reader&)>& work);

/// Notes which fields and scalars the file of -initial_file holds, and makes its path absolute. Collective.
void survey_initial_file(GivenOptions& given, Config& config, const Communicator& comm);

}  // namespace fvfeec
