#include "mesh/array_pool.hpp"

#include <petscdm.h>

#include <cstdlib>
#include <new>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {
namespace {

constexpr std::size_t kLine = 8;    // doubles in a cache line
constexpr std::size_t kPage = 512;  // and in a page

}  // namespace

struct ArrayPool::Block {
  std::unique_ptr<void, decltype(&std::free)> memory{nullptr, &std::free};
  Handle<Vec, VecDestroy> vector;
  double* array = nullptr;
};

ArrayPool::ArrayPool(DM dmda, std::ptrdiff_t length, std::ptrdiff_t origin)
    : dmda_(dmda), length_(length), origin_(origin) {}

ArrayPool::~ArrayPool() = default;

double* ArrayPool::take() {
  if (!free_.empty()) {
    double* array = free_.back();
    free_.pop_back();
    return array;
  }
  // The margin lets the last pack of a row read past the end. calloc leaves unused ghost planes unmapped.
  std::size_t room = (length_ + 3 * kPage) * sizeof(double);
  auto block = std::make_unique<Block>();
  block->memory.reset(std::calloc(room, 1));
  if (!block->memory) throw std::bad_alloc();
  void* page = static_cast<double*>(block->memory.get()) + origin_ + kLine;
  std::align(kPage * sizeof(double), sizeof(double), page, room);
  // Arrays that began at the same place in a page would compete for the same few cache sets.
  block->array = static_cast<double*>(page) + blocks_.size() * 11 * kLine % kPage;

  check_petsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, static_cast<PetscInt>(length_),
                                    block->array - origin_, block->vector.put()));
  check_petsc(VecSetDM(block->vector, dmda_));
  blocks_.push_back(std::move(block));
  free_.reserve(blocks_.size());
  return blocks_.back()->array;
}

Vec ArrayPool::local_vector(const double* array) const {
  for (const auto& block : blocks_) {
    if (block->array == array) return block->vector;
  }
  return nullptr;
}

}  // namespace fvfeec
