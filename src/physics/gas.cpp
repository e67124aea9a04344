#include "physics/gas.hpp"

#include "physics/gas_law.hpp"

namespace fvfeec {

double Gas::constant() const { return IdealGas(*this).constant(); }

}  // namespace fvfeec
