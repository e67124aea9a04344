#include "kernel/arithmetic.hpp"

#include "kernel/loop.hpp"

namespace fvfeec {
namespace {

FVFEEC_INLINE auto values(const Array& array) {
  return expression<kAnywhere>([data = array.data()](auto point) FVFEEC_LAMBDA { return point.read(data); });
}

template <class E>
FVFEEC_INLINE void assign(const Box& box, Array& out, const E& value) {
  compute(out.grid(), box, Assignment<false, E>{out.data(), value});
}

}  // namespace

void add_up(const Box& box, Array& out, const Scaled& first, const Scaled& second) {
  assign(box, out, first.factor * values(first.array) + second.factor * values(second.array));
}

void unpack(const double* component, Array& out) {
  assign(out.grid().box(), out, lift(Packed<kAnywhere, const double>{component}));
}

}  // namespace fvfeec
