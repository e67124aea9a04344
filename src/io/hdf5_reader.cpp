#include "io/hdf5_reader.hpp"

#include <fcntl.h>

#include <cstring>

#include "io/hdf5_handle.hpp"

namespace fvfeec {

using hdf5::check;
using hdf5::Id;

struct Hdf5Reader::Handles {
  PosixFile posix;  // gives a plain reason when the file is missing or forbidden
  Id file{};
  Id transfer{};
};

namespace {

Id open_dataset(hid_t file, const std::string& name) {
  if (H5Lexists(file, name.c_str(), H5P_DEFAULT) == 0) throw FileError("it has no array /" + name);
  return Id(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
}

Id open_attribute(hid_t file, const std::string& name, const std::string& owner = "/") {
  if (H5Aexists_by_name(file, owner.c_str(), name.c_str(), H5P_DEFAULT) == 0) {
    throw FileError("it has no attribute '" + name + "'");
  }
  return Id(H5Aopen_by_name(file, owner.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

std::int64_t point_count(hid_t space) {
  const hssize_t count = H5Sget_simple_extent_npoints(space);
  check(count);
  return count;
}

void read_single(hid_t attribute, const std::string& name, hid_t type, void* value) {
  if (point_count(Id(H5Aget_space(attribute))) != 1) {
    throw FileError("its attribute '" + name + "' is not a single value");
  }
  check(H5Aread(attribute, type, value));
}

herr_t append_name(hid_t /*group*/, const char* name, const H5L_info_t* /*info*/, void* names) {
  static_cast<std::vector<std::string>*>(names)->emplace_back(name);
  return 0;
}

}  // namespace

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path) : Hdf5Reader(path, nullptr) {}

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path, const Communicator& comm)
    : Hdf5Reader(path, &comm) {}

Hdf5Reader::Hdf5Reader(const std::filesystem::path& path, const Communicator* comm)
    : self_(new Handles{PosixFile(path, O_RDONLY | O_NONBLOCK)}) {
  if (!std::filesystem::is_regular_file(path)) throw FileError("it is not a file");
  const std::string name = comm != nullptr ? self_->posix.name_for_mpi() : path.string();
  self_->file = Id(H5Fopen(name.c_str(), H5F_ACC_RDONLY, hdf5::file_access(comm)));
  self_->transfer = comm != nullptr ? hdf5::collective_transfer() : Id(H5Pcreate(H5P_DATASET_XFER));
}

Hdf5Reader::~Hdf5Reader() = default;

std::vector<std::string> Hdf5Reader::names() const {
  std::vector<std::string> found;
  check(H5Literate(self_->file, H5_INDEX_NAME, H5_ITER_INC, nullptr, append_name, &found));
  return found;
}

bool Hdf5Reader::has(const std::string& dataset) const {
  const htri_t exists = H5Lexists(self_->file, dataset.c_str(), H5P_DEFAULT);
  check(exists);
  return exists > 0;
}

Shape Hdf5Reader::shape(const std::string& dataset) const {
  const Id space(H5Dget_space(open_dataset(self_->file, dataset)));
  std::vector<hsize_t> extents(H5S_MAX_RANK);
  const int rank = H5Sget_simple_extent_dims(space, extents.data(), nullptr);
  check(rank);
  return {extents.begin(), extents.begin() + rank};
}

int Hdf5Reader::value_bytes(const std::string& dataset) const {
  return static_cast<int>(H5Tget_size(Id(H5Dget_type(open_dataset(self_->file, dataset)))));
}

std::vector<double> Hdf5Reader::read(const std::string& dataset, const Shape& start,
                                     const Shape& count) const {
  const Id array = open_dataset(self_->file, dataset);
  const Id in_file(H5Dget_space(array));
  const Id in_memory = hdf5::select(in_file, start, count);
  std::vector<double> values(point_count(in_memory));
  check(H5Dread(array, H5T_NATIVE_DOUBLE, in_memory, in_file, self_->transfer, values.data()));
  values.resize(H5Sget_select_npoints(in_memory));
  return values;
}

std::vector<double> Hdf5Reader::read(const std::string& dataset) const {
  const Shape whole = shape(dataset);
  return read(dataset, Shape(whole.size(), 0), whole);
}

bool Hdf5Reader::has_attribute(const std::string& name) const {
  const htri_t exists = H5Aexists(self_->file, name.c_str());
  check(exists);
  return exists > 0;
}

std::vector<double> Hdf5Reader::numbers(const std::string& name) const {
  const Id attribute = open_attribute(self_->file, name);
  std::vector<double> values(point_count(Id(H5Aget_space(attribute))));
  if (!values.empty()) check(H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()));
  return values;
}

double Hdf5Reader::number(const std::string& name) const {
  double value = 0;
  read_single(open_attribute(self_->file, name), name, H5T_NATIVE_DOUBLE, &value);
  return value;
}

std::int64_t Hdf5Reader::integer(const std::string& name, const std::string& owner) const {
  std::int64_t value = 0;
  read_single(open_attribute(self_->file, name, owner), name, H5T_NATIVE_INT64, &value);
  return value;
}

std::string Hdf5Reader::text(const std::string& name) const {
  const Id attribute = open_attribute(self_->file, name);
  const Id type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING) throw FileError("its attribute '" + name + "' is not text");
  if (H5Tis_variable_str(type) > 0) {  // as h5py writes it
    char* stored = nullptr;
    read_single(attribute, name, type, static_cast<void*>(&stored));
    std::string value = stored != nullptr ? stored : "";
    check(H5free_memory(stored));
    return value;
  }
  std::string value(H5Tget_size(type), '\0');
  read_single(attribute, name, type, value.data());
  value.resize(std::strlen(value.c_str()));
  return value;
}

}  // namespace fvfeec
