#pragma once

#include "options/option_table.hpp"

namespace fvfeec {

/// The tables of all -table_NAME options. Rank 0 reads each file, and every rank parses it. Collective.
Tables read_tables(const GivenOptions& given, const Communicator& comm);

}  // namespace fvfeec
