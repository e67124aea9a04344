#pragma once

#include <utility>

namespace fvfeec {

/// Owns a PETSc object, as in `Handle<Vec, VecDestroy>`.
template <class Object, auto destroy>
class Handle {
 public:
  Handle() = default;
  Handle(Handle&& other) noexcept : object_(std::exchange(other.object_, nullptr)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { reset(); }

  operator Object() const { return object_; }

  /// Where a PETSc constructor writes the new object.
  Object* put() {
    reset();
    return &object_;
  }

 private:
  void reset() noexcept {
    // A destructor has nobody to tell of a failure.
    if (object_ != nullptr) static_cast<void>(destroy(&object_));
    object_ = nullptr;
  }

  Object object_ = nullptr;
};

}  // namespace fvfeec
