#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>

namespace fvfeec {

/// Zeroed memory that starts on a cache line. Pages that are never touched cost nothing.
class AlignedBuffer {
 public:
  static constexpr std::size_t kLine = 64;

  AlignedBuffer() = default;
  explicit AlignedBuffer(std::size_t bytes) { reserve(bytes); }

  /// Growing loses the contents.
  void reserve(std::size_t bytes) {
    if (start_ != nullptr && bytes <= bytes_) return;
    std::size_t room = bytes + kLine;
    memory_.reset();
    memory_.reset(std::calloc(room, 1));
    start_ = memory_.get();
    if (start_ == nullptr) throw std::bad_alloc();
    std::align(kLine, bytes, start_, room);
    bytes_ = bytes;
    ask_for_huge_pages();
  }

  template <class Value>
  Value* as() const {
    return static_cast<Value*>(start_);
  }

 private:
  /// They spare a pass over a long vector its misses in the TLB. It is only advice, and may be declined.
  void ask_for_huge_pages() const {
#if defined(MADV_HUGEPAGE)
    constexpr std::size_t kHugePage = std::size_t{2} << 20U;
    void* first = start_;
    std::size_t room = bytes_;
    if (std::align(kHugePage, kHugePage, first, room) != nullptr)
      static_cast<void>(madvise(first, room / kHugePage * kHugePage, MADV_HUGEPAGE));
#endif
  }

  std::unique_ptr<void, decltype(&std::free)> memory_{nullptr, &std::free};
  void* start_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace fvfeec
