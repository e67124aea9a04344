#include "solvers/assembly.hpp"

#include <algorithm>
#include <vector>

#include "parallel/error.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

/// Colours the points of an axis so that equal colours are more than twice the reach apart, also across a
/// periodic side.
class Comb {
 public:
  Comb(const GridSpec& spec, int axis, int reach)
      : count_(spec.count(axis)),
        reach_(reach),
        periodic_(spec.periodic(axis)),
        runs_(std::max(count_ / (2 * reach + 1), 1)) {}

  int colours() const { return (count_ + runs_ - 1) / runs_; }

  int colour(int point) const {
    const int shorter = count_ / runs_;
    const int in_longer = count_ % runs_ * (shorter + 1);
    return point < in_longer ? point % (shorter + 1) : (point - in_longer) % shorter;
  }

  /// The point of a colour that is within reach of this one, or -1.
  int tooth(int point, int wanted) const {
    for (int other = point - reach_; other <= point + reach_; ++other) {
      const int wrapped = (other % count_ + count_) % count_;
      if ((periodic_ || wrapped == other) && colour(wrapped) == wanted) return wrapped;
    }
    return -1;
  }

 private:
  int count_;
  int reach_;
  bool periodic_;
  int runs_;
};

PetscInt global_row(const Grid& grid, const PetscInt* first_rows, int component, const Index3& point) {
  int rank = 0;
  PetscInt row = component;
  for (int axis = 2; axis >= 0; --axis) {
    const std::vector<int>& cuts = grid.cuts(axis);
    const auto place = static_cast<int>(std::ranges::upper_bound(cuts, point[axis]) - cuts.begin()) - 1;
    rank = rank * grid.ranks()[axis] + place;
    row = row * (cuts[place + 1] - cuts[place]) + point[axis] - cuts[place];
  }
  return first_rows[rank] + row;
}

struct Entries {
  std::vector<PetscInt> rows;
  std::vector<PetscInt> columns;
  std::vector<double> values;
};

Entries probe(const Grid& grid, const LinearOperator& matrix, int components, const PetscInt* first_rows) {
  const std::array combs{Comb(grid.spec(), 0, matrix.reach()), Comb(grid.spec(), 1, matrix.reach()),
                         Comb(grid.spec(), 2, matrix.reach())};
  const std::ptrdiff_t size = grid.box().size();
  std::vector<double> x(components * size);
  std::vector<double> y(components * size);
  Entries entries;
  const auto probe_with = [&](int component, const Index3& colour) {
    std::array<std::vector<int>, 3> teeth;  // by local index
    for (int a = 0; a < 3; ++a) {
      for (int n = 0; n < grid.box().hi[a]; ++n)
        teeth[a].push_back(combs[a].tooth(grid.start(a) + n, colour[a]));
    }
    std::ranges::fill(x, 0.0);
    const Box box = grid.box();
    std::ptrdiff_t slot = component * size;
    for_each_index(box, [&](const Index3& at) {
      bool tooth = true;
      for (int a = 0; a < 3; ++a) tooth = tooth && teeth[a][at[a]] == grid.start(a) + at[a];
      x[slot++] = tooth ? 1 : 0;
    });
    matrix.apply_nearby(x.data(), y.data());
    slot = 0;
    for_each_index(box, [&](const Index3& at) {
      for (std::ptrdiff_t row = slot++; row < std::ssize(y); row += size) {
        if (y[row] == 0) continue;
        const Index3 tooth{teeth[0][at[0]], teeth[1][at[1]], teeth[2][at[2]]};
        if (std::ranges::min(tooth) < 0) continue;  // a NaN, which the solve itself will meet
        entries.rows.push_back(first_rows[grid.comm().rank()] + static_cast<PetscInt>(row));
        entries.columns.push_back(global_row(grid, first_rows, component, tooth));
        entries.values.push_back(y[row]);
      }
    });
  };
  for (int component = 0; component < components; ++component) {
    for_each_index({{}, {combs[0].colours(), combs[1].colours(), combs[2].colours()}},
                   [&](const Index3& colour) { probe_with(component, colour); });
  }
  return entries;
}

}  // namespace

Handle<Mat, MatDestroy> assemble(const Grid& grid, const LinearOperator& matrix, int components) {
  FVFEEC_PROFILE("AssembleMatrix");
  const auto size = static_cast<PetscInt>(components * grid.box().size());
  Handle<PetscLayout, PetscLayoutDestroy> layout;
  const PetscInt* first_rows = nullptr;
  check_petsc(PetscLayoutCreateFromSizes(grid.comm().get(), size, PETSC_DECIDE, 1, layout.put()));
  check_petsc(PetscLayoutGetRanges(layout, &first_rows));
  const Entries entries = probe(grid, matrix, components, first_rows);

  const PetscInt first = first_rows[grid.comm().rank()];
  std::vector<PetscInt> own(size);
  std::vector<PetscInt> others(size);
  for (std::size_t n = 0; n < entries.rows.size(); ++n) {
    const bool mine = entries.columns[n] >= first && entries.columns[n] < first + size;
    ++(mine ? own : others)[entries.rows[n] - first];
  }
  Handle<Mat, MatDestroy> result;
  check_petsc(MatCreateAIJ(grid.comm().get(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, 0, own.data(), 0,
                           others.data(), result.put()));
  for (std::size_t n = 0; n < entries.rows.size(); ++n) {
    check_petsc(
        MatSetValues(result, 1, &entries.rows[n], 1, &entries.columns[n], &entries.values[n], INSERT_VALUES));
  }
  check_petsc(MatAssemblyBegin(result, MAT_FINAL_ASSEMBLY));
  check_petsc(MatAssemblyEnd(result, MAT_FINAL_ASSEMBLY));
  check_petsc(MatSetOption(result, MAT_SPD, PETSC_TRUE));
  return result;
}

}  // namespace fvfeec
