#include "terms/sources/kinds.hpp"

#include "terms/sources/heating.hpp"

namespace fvfeec {

std::vector<SourceKind>& source_kinds() {
  static std::vector<SourceKind> kinds{
      source_kind<Heating>("heating", "Heat per volume and time."),
  };
  return kinds;
}

}  // namespace fvfeec
