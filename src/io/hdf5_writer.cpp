#include "io/hdf5_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "io/hdf5_checksum.hpp"
#include "io/hdf5_handle.hpp"
#include "parallel/error.hpp"

namespace fvfeec {

using hdf5::check;
using hdf5::Id;

namespace {

constexpr std::int64_t kMetadataBytes = 32768;
constexpr std::int64_t kValuesPerWrite = 1 << 19;

/// Where space cannot be reserved, MPI-IO meets the full disk, and does not pass the reason on.
const char* likely_cause(bool reserved) {
  return reserved ? ". Its space was reserved, so suspect MPI-IO or the file system"
                  : ". Is the disk or quota full?";
}

/// A name for a new file, without the colons that MPI-IO would misread. It holds while `anchor` is open.
std::string name_for_mpi(const std::filesystem::path& path, std::optional<PosixFile>& anchor) {
  const std::string name = path.filename().string();
  // Only a file that exists can go by another name. No file of a run needs this.
  if (name.find(':') != std::string::npos) return anchor.emplace(path, O_RDWR | O_CREAT).name_for_mpi();
  return anchor.emplace(folder_of(path), O_PATH | O_DIRECTORY).name_for_mpi() + "/" + name;
}

std::int64_t volume(const Shape& count) {
  return std::accumulate(count.begin(), count.end(), std::int64_t{1}, std::multiplies<>());
}

/// One of `pieces` slices of the block, across its slowest axis that is thick enough.
Block slice(Block block, std::int64_t piece, std::int64_t pieces) {
  auto thick = std::ranges::find_if(block.count, [&](std::int64_t count) { return count >= pieces; });
  if (thick == block.count.end()) thick = std::ranges::max_element(block.count);
  const std::int64_t first = *thick * piece / pieces;
  block.start[thick - block.count.begin()] += first;
  *thick = *thick * (piece + 1) / pieces - first;
  return block;
}

void add_block(Checksum& sum, const Shape& shape, const Block& block, std::span<const double> values) {
  // A run ends at the last axis along which the block is not whole.
  std::size_t cut = shape.size() - 1;
  std::int64_t inner = 1;
  while (cut > 0 && block.count[cut] == shape[cut]) inner *= shape[cut--];
  const std::int64_t run = inner * block.count[cut];
  for (std::int64_t done = 0; done < volume(block.count); done += run) {
    std::int64_t first = block.start[cut] * inner;
    std::int64_t stride = shape[cut] * inner;
    std::int64_t line = done / run;
    for (std::size_t axis = cut; axis-- > 0; line /= block.count[axis], stride *= shape[axis]) {
      first += (block.start[axis] + line % block.count[axis]) * stride;
    }
    sum.add(first, values.subspan(done, run));
  }
}

void write_attribute(hid_t owner, const std::string& name, hid_t type, const Shape& shape,
                     const void* value) {
  const Id attribute(
      H5Acreate2(owner, name.c_str(), type, hdf5::make_space(shape), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, type, value));
}

/// Without time stamps, the same run gives the same bytes.
Id timeless(hid_t kind) {
  Id properties(H5Pcreate(kind));
  check(H5Pset_obj_track_times(properties, false));
  return properties;
}

}  // namespace

struct Hdf5Writer::Handles {
  std::optional<PosixFile> anchor;  // the name that MPI-IO was given may go through this descriptor
  std::optional<PosixFile> posix;
  Id file;
  Id dataset;
  bool reserved = false;
};

Hdf5Writer::Hdf5Writer(const std::filesystem::path& path, const Communicator& comm, std::int64_t bytes)
    : path_(path), comm_(comm), self_(std::make_unique<Handles>()) {
  try_out_folder();
  // Lustre fixes a file's striping as it is created, so MPI-IO, which has the user's hints, must create it.
  std::string name;
  guarded([&] { name = name_for_mpi(partial_path(path_), self_->anchor); });
  guarded([&] {
    const Id access = hdf5::file_access(&comm_);
    // This format has checksums on its metadata, and every reader since 2008 opens it.
    check(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
    self_->file = Id(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, timeless(H5P_FILE_CREATE), access));
  });
  guarded([&] {
    self_->posix.emplace(partial_path(path_), O_RDWR);
    if (comm_.is_root()) self_->reserved = self_->posix->reserve(bytes + kMetadataBytes);
  });
  self_->reserved = comm_.any(self_->reserved);
}

void Hdf5Writer::try_out_folder() {
  // HDF5 cannot even close a file on a disk with no room at all. The whole size is not asked for here, since
  // it may fit only once it is striped.
  guarded([&] {
    if (comm_.is_root()) PosixFile(trial_path(path_), O_WRONLY | O_CREAT).reserve(kMetadataBytes);
  });
  // MPI-IO may hang if only some ranks can open a file.
  guarded([&] { const PosixFile seen(trial_path(path_), O_RDWR); });
  if (comm_.is_root()) unlink(trial_path(path_).c_str());
}

Hdf5Writer::~Hdf5Writer() {
  // Still open only if an exception is passing on this rank. Closing is collective, and would hang.
  if (comm_.size() > 1) {
    self_->dataset.release();
    self_->file.release();
  }
}

void Hdf5Writer::guarded(const std::function<void()>& work) {
  try {
    comm_.together([&] {
      try {
        work();
      } catch (const Hdf5Error& error) {
        throw FileError(error.what() + std::string(likely_cause(self_->reserved)));
      }
    });
  } catch (const SharedError& error) {
    discard(error.what());
  }
}

void Hdf5Writer::discard(const std::string& reason) {
  // Emptying the file makes room for what HDF5 writes as it closes.
  if (comm_.is_root()) std::ignore = truncate(partial_path(path_).c_str(), 0);
  self_->dataset = {};
  self_->file = {};
  self_->posix.reset();
  if (comm_.is_root()) {
    unlink(partial_path(path_).c_str());
    unlink(trial_path(path_).c_str());
  }
  throw RunError("cannot write " + path_.string() + ": " + reason);
}

void Hdf5Writer::attribute(const std::string& name, const Value& value) {
  guarded([&] {
    if (const auto* number = std::get_if<double>(&value)) {
      write_attribute(self_->file, name, H5T_NATIVE_DOUBLE, {}, number);
    } else if (const auto* integer = std::get_if<std::int64_t>(&value)) {
      write_attribute(self_->file, name, H5T_NATIVE_INT64, {}, integer);
    } else if (const auto* numbers = std::get_if<std::vector<double>>(&value)) {
      write_attribute(self_->file, name, H5T_NATIVE_DOUBLE, {std::ssize(*numbers)}, numbers->data());
    } else {
      const auto& text = std::get<std::string>(value);
      const Id type(H5Tcopy(H5T_C_S1));
      check(H5Tset_size(type, text.size() + 1));
      check(H5Tset_cset(type, H5T_CSET_UTF8));
      write_attribute(self_->file, name, type, {}, text.c_str());
    }
  });
}

void Hdf5Writer::dataset(const std::string& name, const Shape& shape, const Block& mine, const Fill& fill,
                         bool single_precision) {
  const hid_t type = single_precision ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
  guarded([&] {
    const Id properties = timeless(H5P_DATASET_CREATE);
    check(H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER));
    self_->dataset = Id(H5Dcreate2(self_->file, name.c_str(), type, hdf5::make_space(shape), H5P_DEFAULT,
                                   properties, H5P_DEFAULT));
  });

  const std::int64_t needed = volume(mine.count) / kValuesPerWrite + 1;
  const auto pieces = static_cast<std::int64_t>(comm_.max(static_cast<double>(needed)));
  Checksum sum;
  std::vector<double> values;
  std::vector<float> rounded;  // HDF5 gives up collective writing if it has to convert
  for (std::int64_t n = 0; n < pieces; ++n) {
    const Block piece = slice(mine, n, pieces);
    guarded([&] {
      values.resize(std::max<std::int64_t>(volume(piece.count), 1));
      if (volume(piece.count) > 0) fill(piece, values.data());
      if (single_precision) {
        rounded.assign(values.begin(), values.end());
        values.assign(rounded.begin(), rounded.end());
      }
      add_block(sum, shape, piece, values);
    });
    guarded([&] {
      const Id in_file(H5Dget_space(self_->dataset));
      const Id in_memory = hdf5::select(in_file, piece.start, piece.count);
      const void* data = single_precision ? static_cast<const void*>(rounded.data()) : values.data();
      check(H5Dwrite(self_->dataset, type, in_memory, in_file, hdf5::collective_transfer(), data));
    });
  }
  const std::int64_t checksum = sum.total(comm_);
  guarded([&] {
    write_attribute(self_->dataset, Checksum::kAttribute, H5T_NATIVE_INT64, {}, &checksum);
    check(H5Dclose(self_->dataset.release()));
  });
}

void Hdf5Writer::commit(const std::function<void()>& before_naming) {
  guarded([&] {
    check(H5Fclose(self_->file.release()));
    self_->posix->sync();
    self_->posix.reset();
  });
  try {
    verify_checksums(partial_path(path_), comm_);
  } catch (const SharedError& error) {
    discard(std::string("it did not read back as written (") + error.what() + ")" +
            likely_cause(self_->reserved));
  }
  guarded([&] {
    if (!comm_.is_root()) return;
    if (before_naming) before_naming();
    publish(path_);
  });
}

}  // namespace fvfeec
