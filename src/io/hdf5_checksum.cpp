#include "io/hdf5_checksum.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "io/hdf5_reader.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr std::int64_t kValuesPerRead = 1 << 17;

/// Deals the dataset out to the ranks in pieces that are each contiguous in the file.
Checksum sum_of_my_pieces(const Hdf5Reader& file, const std::string& name, const Communicator& comm) {
  const Shape shape = file.shape(name);
  if (shape.empty() || std::ranges::count(shape, 0) > 0) throw FileError("/" + name + " is empty");
  // A piece is whole along the axes after `cut`, and one index thick along those before it.
  std::size_t cut = shape.size() - 1;
  std::int64_t inner = 1;
  while (cut > 0 && inner * shape[cut] <= kValuesPerRead) inner *= shape[cut--];
  std::int64_t outer = 1;
  for (std::size_t axis = 0; axis < cut; ++axis) outer *= shape[axis];
  const std::int64_t thickness = kValuesPerRead / inner;
  const std::int64_t per_line = (shape[cut] + thickness - 1) / thickness;

  Checksum sum;
  for (std::int64_t piece = comm.rank(); piece < outer * per_line; piece += comm.size()) {
    Shape start(shape.size(), 0);
    Shape count = shape;
    start[cut] = piece % per_line * thickness;
    count[cut] = std::min(thickness, shape[cut] - start[cut]);
    std::int64_t line = piece / per_line;
    const std::int64_t first = (line * shape[cut] + start[cut]) * inner;
    for (std::size_t axis = cut; axis-- > 0; line /= shape[axis]) {
      start[axis] = line % shape[axis];
      count[axis] = 1;
    }
    sum.add(first, file.read(name, start, count));
  }
  return sum;
}

}  // namespace

void Checksum::add(std::int64_t first, std::span<const double> values) {
  auto place = static_cast<std::uint64_t>(first);
  for (const double value : values) {
    // The mixing function of SplitMix64. It is a bijection, so a change to one value always shows.
    std::uint64_t bits = std::bit_cast<std::uint64_t>(value) + ++place * 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    sum_ += bits ^ (bits >> 31U);
  }
}

std::int64_t Checksum::total(const Communicator& comm) const {
  std::uint64_t sum = sum_;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm.get()));
  return std::bit_cast<std::int64_t>(sum);
}

void verify_checksums(const std::filesystem::path& path, const Communicator& comm) {
  std::optional<Hdf5Reader> file;
  std::vector<std::string> names;
  comm.together([&] { names = file.emplace(path).names(); });
  for (const std::string& name : names) {
    Checksum found;
    std::int64_t expected = 0;
    comm.together([&] {
      expected = file->integer(Checksum::kAttribute, name);
      found = sum_of_my_pieces(*file, name, comm);
    });
    if (found.total(comm) != expected) throw RunError("/" + name + " does not match its checksum");
  }
}

}  // namespace fvfeec
