#include "parallel/profile.hpp"

#include <petscsys.h>

#include "parallel/error.hpp"

namespace fvfeec {

Event::Event(const char* name) {
  static const PetscClassId family = [] {
    PetscClassId id = 0;
    check_petsc(PetscClassIdRegister("fvfeec", &id));
    return id;
  }();
  check_petsc(PetscLogEventRegister(name, family, &id_));
}

Timed::Timed(const Event& event) : id_(event.id_) {
  check_petsc(PetscLogEventBegin(id_, nullptr, nullptr, nullptr, nullptr));
}

Timed::~Timed() { static_cast<void>(PetscLogEventEnd(id_, nullptr, nullptr, nullptr, nullptr)); }

}  // namespace fvfeec
