#include "solvers/nested/system.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/arithmetic.hpp"

namespace fvfeec::nested {
namespace {

template <class Factor>
System::Line line_of(const Grid& grid, int axis, const Factor& factor) {
  System::Line line;
  for (int n = -Slabs::kGhosts; n < grid.box().hi[axis] + Slabs::kGhosts + kWidth; ++n)
    line.values.push_back(static_cast<float>(factor(n)));
  return line;
}

}  // namespace

Components take_components(Slabs& slabs) { return {slabs.take(), slabs.take(), slabs.take()}; }

System::System(const Grid& grid)
    : slabs(grid), mobility(take_components(slabs)), field(take_components(slabs)), modulus(slabs.take()) {
  const GridSpec& spec = grid.spec();
  for (int a = 0; a < 3; ++a) {
    slope[a] = static_cast<float>(grid.inverse_spacing(a) * spec.smallest_spacing());
    const auto within = [&](int n, int first) {
      return spec.periodic(a) || (grid.start(a) + n >= first && grid.start(a) + n < spec.cells[a]);
    };
    along[a] = line_of(grid, a, [&](int n) { return within(n, 0); });
    across[a] = line_of(grid, a, [&](int n) { return within(n, 1); });
    widening[a] = line_of(grid, a, [&](int n) { return within(n, 1) ? slope[a] : 2 * slope[a]; });
  }
}

void System::take(const TensionOperator& matrix, double density, double* scratch) {
  const Grid& grid = slabs.grid();
  const int length = grid.box().hi[0];
  // In these units all is within the range of a float.
  const double unit = matrix.dt() / (grid.spec().smallest_spacing() * std::sqrt(density));
  multiplies = matrix.multiplies();
  matrix.diagonal(scratch);
  matrix.clear_given(scratch);
  const NodeVectorField* projected = matrix.projected_field();
  const NodeField* K = matrix.modulus();
  const double of_field = (multiplies == Multiplies::on_edges ? 0.125 : 0.25) * unit;
  const auto as_it_is = [](Floats value, int /*index*/) FVFEEC_LAMBDA { return value; };
  slabs.for_each_row([&](std::ptrdiff_t row, const Index3& at) {
    for (int c = 0; c < 3; ++c) {
      const Array& B = projected != nullptr ? (*projected)[c] : matrix.field()[c];
      narrow(length, of_field, B.data() + grid.offset(at), field[c] + row, as_it_is);
      narrow(length, 1 / density, scratch + packed_index(grid, c, at), mobility[c] + row,
             [](Floats mass, int /*index*/) FVFEEC_LAMBDA { return mass > 0 ? 1 / mass : Floats{}; });
    }
    if (K == nullptr) return static_cast<void>(std::fill_n(modulus + row, length, 0.0F));
    const double part = grid.parts(1, kNode)[at[1]] * grid.parts(2, kNode)[at[2]];
    narrow(length, part * unit * unit, K->data() + grid.offset(at), modulus + row, as_it_is);
    for (const Side& side : grid.sides()) {
      if (side.axis == 0) modulus[row + side.node] *= 0.5F;
    }
  });
  slabs.fill_ghosts(std::array{field[0], field[1], field[2], modulus});
}

}  // namespace fvfeec::nested
