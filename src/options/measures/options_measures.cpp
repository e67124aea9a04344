#include "options/option_table.hpp"

namespace fvfeec {

void OptionTable::declare_measures() {}

}  // namespace fvfeec
