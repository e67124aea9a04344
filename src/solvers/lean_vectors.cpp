#include "solvers/lean_vectors.hpp"

#include <petsc/private/vecimpl.h>

#include <cmath>

#include "kernel/pack.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr const char* kSlot = "fvfeec_slot";

/// The workspace's vector for the right-hand side, the solution, and KSPCG's r, z and p. r takes the first's.
constexpr std::array kArrays{0, 1, -1, 2, 3};

/// Calls `term(load, store)` for each pack of some arrays, and adds up what it returns.
template <class Term>
FVFEEC_INLINE double sum_over(std::ptrdiff_t size, const Term& term) {
  const auto whole = [&](std::ptrdiff_t n) FVFEEC_LAMBDA {
    return term([n](const double* from) FVFEEC_LAMBDA { return load(from + n); },
                [n](Pack value, double* to) FVFEEC_LAMBDA { store(value, to + n); });
  };
  std::array<Pack, 2> sums{};  // one would wait for its own additions
  std::ptrdiff_t n = 0;
  for (; n + kLanes + kLanes <= size; n += kLanes + kLanes) {
    sums[0] += whole(n);
    sums[1] += whole(n + kLanes);
  }
  for (; n + kLanes <= size; n += kLanes) sums[0] += whole(n);
  const auto rest = static_cast<int>(size - n);
  sums[1] += term([&](const double* from) FVFEEC_LAMBDA { return load_first(rest, from + n); },
                  [&](Pack value, double* to) FVFEEC_LAMBDA { store_first(rest, value, to + n); });
  return sum_of_lanes(sums[0] + sums[1]);
}

/// y = a x + b y, and its square. With b = 0, y is not read.
double combine(std::ptrdiff_t size, double a, const double* x, double b, double* y) {
  return sum_over(size, [=](const auto& get, const auto& put) FVFEEC_LAMBDA {
    const Pack value = b == 0 ? a * get(x) : a * get(x) + b * get(y);
    put(value, y);
    return value * value;
  });
}

/// An exception must not cross PETSc's C frames.
template <class Work>
PetscErrorCode guarded(const Work& work) noexcept {
  try {
    work();
    return 0;
  } catch (const std::exception& error) {
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", error.what());
  }
}

}  // namespace

/// Those that are not here are PETSc's own, which reach the entries through the first three.
struct LeanVectors::Operations {
  static PetscErrorCode get_to_read(Vec x, const double** array) {
    return guarded([&] { *array = slot_of(x).owner->read(slot_of(x)); });
  }
  static PetscErrorCode get_to_write(Vec x, double** array) {
    return guarded([&] { *array = slot_of(x).owner->write(slot_of(x)); });
  }
  static PetscErrorCode get_to_change(Vec x, double** array) {
    return guarded([&] {
      Slot& slot = slot_of(x);
      slot.owner->read(slot);
      *array = slot.owner->write(slot);
    });
  }
  static PetscErrorCode duplicate(Vec x, Vec* copy) {
    return guarded([&] { *copy = slot_of(x).owner->make(); });
  }
  static PetscErrorCode set(Vec x, double value) {
    return guarded([&] {
      Slot& slot = slot_of(x);
      std::fill_n(slot.owner->write(slot), value == 0 ? 0 : slot.owner->size_, value);
      if (value == 0) slot.content = Content::zeros;
    });
  }
  static PetscErrorCode copy(Vec x, Vec y) {
    return guarded([&] {
      Slot& from = slot_of(x);
      Slot& to = slot_of(y);
      from.owner->known_ = {};
      std::swap(from.array, to.array);
      to.content = std::exchange(from.content, Content::nothing);
    });
  }
  static PetscErrorCode axpby(Vec y, double a, double b, Vec x) {
    return guarded([&] {
      Slot& slot = slot_of(y);
      LeanVectors& self = *slot.owner;
      const bool zeros = slot.content == Content::zeros;
      if (!zeros) self.read(slot);
      const double* from = self.read(slot_of(x));
      self.known_ = {&slot, &slot, combine(self.size_, a, from, zeros ? 0 : b, self.write(slot))};
    });
  }
  static PetscErrorCode axpy(Vec y, double a, Vec x) { return axpby(y, a, 1, x); }
  static PetscErrorCode aypx(Vec y, double b, Vec x) { return axpby(y, 1, b, x); }
  static PetscErrorCode dot(Vec x, Vec y, double* result) {
    return guarded([&] { *result = slot_of(x).owner->dot(slot_of(x), slot_of(y)); });
  }
  static PetscErrorCode norm(Vec x, NormType type, double* result) {
    return guarded([&] {
      if (type != NORM_2) throw LibraryError("a solver's vectors have only the 2-norm");
      *result = std::sqrt(slot_of(x).owner->dot(slot_of(x), slot_of(x)));
    });
  }

  static void install(_VecOps& table) {
    table.getarrayread = get_to_read;
    table.getarraywrite = get_to_write;
    table.getarray = get_to_change;
    table.duplicate = duplicate;
    table.set = set;
    table.copy = copy;
    table.axpy = axpy;
    table.aypx = aypx;
    table.dot = table.tdot = dot;
    table.norm = norm;
  }
};

LeanVectors::LeanVectors(const Grid& grid, int components, Workspace& workspace)
    : comm_(grid.comm()), size_(components * grid.box().size()), workspace_(workspace) {
  *rhs_.put() = make();
  *solution_.put() = make();
}

Vec LeanVectors::make() {
  const int number = kArrays.at(slots_.size());
  Slot& slot =
      slots_.emplace_back(Slot{this, number < 0 ? nullptr : workspace_.vector(number), Content::nothing, {}});
  check_petsc(PetscContainerCreate(comm_.get(), slot.link.put()));
  check_petsc(PetscContainerSetPointer(slot.link, &slot));
  Vec vector = nullptr;
  check_petsc(
      VecCreateMPIWithArray(comm_.get(), 1, static_cast<PetscInt>(size_), PETSC_DECIDE, nullptr, &vector));
  check_petsc(PetscObjectCompose(reinterpret_cast<PetscObject>(vector), kSlot,
                                 reinterpret_cast<PetscObject>(PetscContainer{slot.link})));
  Operations::install(*vector->ops);
  return vector;
}

LeanVectors::Slot& LeanVectors::slot_of(Vec vector) {
  PetscObject link = nullptr;
  void* slot = nullptr;
  check_petsc(PetscObjectQuery(reinterpret_cast<PetscObject>(vector), kSlot, &link));
  if (link == nullptr) throw LibraryError("a solver's vector met one of another kind");
  check_petsc(PetscContainerGetPointer(reinterpret_cast<PetscContainer>(link), &slot));
  return *static_cast<Slot*>(slot);
}

void LeanVectors::begin() {
  for (std::size_t n = 0; n < slots_.size(); ++n) {
    slots_[n].array = kArrays[n] < 0 ? nullptr : workspace_.vector(kArrays[n]);
    slots_[n].content = n == 0 ? Content::values : Content::nothing;
  }
  known_ = {};
}

void LeanVectors::remember(Vec x, Vec y, std::optional<double> product) {
  if (product) known_ = {&slot_of(x), &slot_of(y), *product};
}

double* LeanVectors::read(Slot& slot) const {
  if (slot.content == Content::nothing) throw LibraryError("KSPCG has read a vector that it had given up");
  if (slot.content == Content::zeros) std::fill_n(slot.array, size_, 0.0);
  slot.content = Content::values;
  return slot.array;
}

double* LeanVectors::write(Slot& slot) {
  if (slot.array == nullptr) throw LibraryError("KSPCG has written a vector that has no memory");
  known_ = {};
  slot.content = Content::values;
  return slot.array;
}

double LeanVectors::dot(Slot& x, Slot& y) const {
  if ((known_.x == &x && known_.y == &y) || (known_.x == &y && known_.y == &x))
    return comm_.sum(known_.value);
  return comm_.sum(sum_over(size_, [a = read(x), b = read(y)](const auto& get, const auto& /*put*/)
                                       FVFEEC_LAMBDA { return get(a) * get(b); }));
}

}  // namespace fvfeec
