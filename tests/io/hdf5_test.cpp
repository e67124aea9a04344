#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "io/hdf5_checksum.hpp"
#include "io/hdf5_writer.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class Hdf5 : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = testing::TempDir() + "fvfeec: " + std::to_string(getpid()) + ".h5";
    world.broadcast(name);
    path = name;
  }
  void TearDown() override {
    world.together([] {});
    world.on_root([&] { std::filesystem::remove(path); });
  }

  /// Each value is its own index. The ranks split the middle axis, so no rank's part is contiguous.
  void write_indices(Hdf5Writer& file, const Shape& shape, bool single_precision = false) const {
    const std::int64_t first = shape[1] * world.rank() / world.size();
    const std::int64_t end = shape[1] * (world.rank() + 1) / world.size();
    const auto fill = [&](const Block& piece, double* values) {
      EXPECT_LT(piece.count[0] * piece.count[1] * piece.count[2], 700000) << "the buffer must stay small";
      for (std::int64_t k = piece.start[0]; k < piece.start[0] + piece.count[0]; ++k) {
        for (std::int64_t j = piece.start[1]; j < piece.start[1] + piece.count[1]; ++j) {
          for (std::int64_t i = piece.start[2]; i < piece.start[2] + piece.count[2]; ++i) {
            *values++ = static_cast<double>((k * shape[1] + j) * shape[2] + i);
          }
        }
      }
    };
    file.dataset("index", shape, {{0, first, 0}, {shape[0], end - first, shape[2]}}, fill, single_precision);
  }

  Communicator world;
  std::filesystem::path path;
};

TEST_F(Hdf5, LargeArraysGoInPiecesAndComeBackWhole) {
  for (const Shape& shape : {Shape{7, 301, 1009}, Shape{1, 1, 700001}, Shape{2, 3, 5}}) {
    const std::int64_t count = shape[0] * shape[1] * shape[2];
    Hdf5Writer file(path, world, 8 * count);
    write_indices(file, shape, shape[0] == 7);
    file.commit();
    const std::vector<double> values = Hdf5Reader(path).read("index");
    ASSERT_EQ(std::ssize(values), count);
    double expected = 0;
    EXPECT_TRUE(std::ranges::all_of(values, [&](double value) { return value == expected++; }));
  }
}

TEST_F(Hdf5, AttributesComeBack) {
  const std::string text = "é\n" + std::string(100000, 'x');
  Hdf5Writer writer(path, world, std::ssize(text));
  writer.attribute("number", 0.1);
  writer.attribute("integer", std::int64_t{1} << 60);
  writer.attribute("list", std::vector{1.0, 2.0});
  writer.attribute("text", text);
  writer.commit();
  const Hdf5Reader file(path);
  EXPECT_EQ(file.number("number"), 0.1);
  EXPECT_EQ(file.integer("integer"), std::int64_t{1} << 60);
  EXPECT_EQ(file.numbers("list"), (std::vector{1.0, 2.0}));
  EXPECT_EQ(file.text("text"), text);
  EXPECT_THAT([&] { file.number("list"); }, ThrowsMessage<FileError>(HasSubstr("not a single value")));
  EXPECT_THAT([&] { file.shape("rho"); }, ThrowsMessage<FileError>(HasSubstr("no array /rho")));
}

// As when MPI-IO reports success on a full file system that cannot reserve space.
TEST_F(Hdf5, DataLostInSilenceAreNoticed) {
  Hdf5Writer file(path, world, 80000);
  write_indices(file, {10, 10, 100});
  world.on_root([&] { PosixFile(partial_path(path), O_WRONLY).write_at(40000, std::string(64, '\0')); });
  EXPECT_THAT([&] { file.commit(); }, ThrowsMessage<RunError>(HasSubstr("did not read back")));
  world.together([] {});
  EXPECT_FALSE(std::filesystem::exists(path) || std::filesystem::exists(partial_path(path)));
}

TEST_F(Hdf5, AFullDiskIsBlamedOnlyWhereSpaceCannotBeReserved) {
  bool reserves = false;
  world.on_root([&] { reserves = PosixFile(path, O_WRONLY | O_CREAT).reserve(1); });
  Hdf5Writer file(path, world, 80000);
  write_indices(file, {10, 10, 100});
  world.on_root([&] { PosixFile(partial_path(path), O_WRONLY).write_at(40000, std::string(64, '\0')); });
  const char* cause = world.any(reserves) ? "suspect MPI-IO" : "disk or quota full";
  EXPECT_THAT([&] { file.commit(); }, ThrowsMessage<RunError>(HasSubstr(cause)));
}

// Before 4.1.7 and 5.0.6, Open MPI can lose other ranks' data when it sieves its writes.
TEST_F(Hdf5, OpenMpiDoesNotSieveWrites) {
  Hdf5Writer(path, world, 0).commit();
  int unused = 0;
  int index = 0;
  check_mpi(MPI_T_init_thread(MPI_THREAD_SINGLE, &unused));
  const bool has_setting = MPI_T_cvar_get_index("fbtl_posix_write_datasieving", &index) == MPI_SUCCESS;
  if (has_setting) {
    MPI_T_cvar_handle setting = MPI_T_CVAR_HANDLE_NULL;
    int sieves = 0;  // a bool or an int
    check_mpi(MPI_T_cvar_handle_alloc(index, nullptr, &setting, &unused));
    check_mpi(MPI_T_cvar_read(setting, &sieves));
    check_mpi(MPI_T_cvar_handle_free(&setting));
    EXPECT_EQ(sieves, 0);
  }
  check_mpi(MPI_T_finalize());
  if (!has_setting) GTEST_SKIP() << "this MPI has no such setting";
}

TEST_F(Hdf5, AFailureOnOneRankIsRaisedOnAll) {
  Hdf5Writer file(path, world, 80);
  const auto fill = [&](const Block& /*piece*/, double* values) {
    if (world.rank() == world.size() - 1) throw std::bad_alloc();
    *values = 0;
  };
  EXPECT_THAT(
      [&] {
        file.dataset("a", {world.size()}, {{world.rank()}, {1}}, fill);
      },
      ThrowsMessage<RunError>(HasSubstr("out of memory")));
}

}  // namespace
}  // namespace fvfeec
