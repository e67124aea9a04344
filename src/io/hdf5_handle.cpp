#include "io/hdf5_handle.hpp"

#include <algorithm>
#include <string>

#include "io/hdf5_reader.hpp"
#include "parallel/error.hpp"

namespace fvfeec::hdf5 {
namespace {

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* reason) {
  if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(reason) = error->desc;
  return 0;
}

}  // namespace

void check(std::int64_t status) {
  if (status >= 0) return;
  std::string reason = "unknown error";
  static_cast<void>(H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason));
  // What follows a colon is a dump of addresses and flags.
  throw Hdf5Error("HDF5: " + reason.substr(0, reason.find_first_of(":\n")));
}

Id file_access(const Communicator* comm) {
  // check() turns HDF5's stack into one message, in place of a dump from every rank.
  check(H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
  Id access(H5Pcreate(H5P_FILE_ACCESS));
  if (comm != nullptr) {
    // With this hint Open MPI heeds the priority that MpiSession sets, and makes no shared file pointer.
    MPI_Info hints = MPI_INFO_NULL;
    check_mpi(MPI_Info_create(&hints));
    check_mpi(MPI_Info_set(hints, "OMPIO_SHAREDFP_RELAXED_ORDERING", "true"));
    const herr_t status = H5Pset_fapl_mpio(access, comm->get(), hints);
    check_mpi(MPI_Info_free(&hints));
    check(status);
  }
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  // Many cluster file systems have no locks, and we never change a file once it has its name.
  check(H5Pset_file_locking(access, false, true));
#endif
  return access;
}

Id collective_transfer() {
  Id transfer(H5Pcreate(H5P_DATASET_XFER));
  check(H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE));
  return transfer;
}

Id make_space(const std::vector<std::int64_t>& shape) {
  if (shape.empty()) return Id(H5Screate(H5S_SCALAR));
  const std::vector<hsize_t> extents(shape.begin(), shape.end());
  return Id(H5Screate_simple(static_cast<int>(extents.size()), extents.data(), nullptr));
}

Id select(hid_t space, const std::vector<std::int64_t>& start, const std::vector<std::int64_t>& count) {
  if (H5Sget_simple_extent_ndims(space) != std::ssize(start) || start.size() != count.size()) {
    throw FileError("an array has the wrong number of dimensions");
  }
  if (std::ranges::count(count, 0) > 0) {
    Id nothing = make_space({1});
    check(H5Sselect_none(nothing));
    check(H5Sselect_none(space));
    return nothing;
  }
  const std::vector<hsize_t> first(start.begin(), start.end());
  const std::vector<hsize_t> extents(count.begin(), count.end());
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, extents.data(), nullptr));
  return make_space(count);
}

}  // namespace fvfeec::hdf5
