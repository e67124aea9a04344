#include "parallel/session.hpp"

#include <petscsys.h>

#include "parallel/error.hpp"

namespace fvfeec {

Session::Session(const std::vector<std::string>& petsc_options)
    : words_{"fvfeec", "-skip_petscrc", "-no_signal_handler"} {
  PetscBool started = PETSC_FALSE;
  check_petsc(PetscInitialized(&started));
  if (started == PETSC_TRUE) return;
  words_.insert(words_.end(), petsc_options.begin(), petsc_options.end());
  for (std::string& word : words_) arguments_.push_back(word.data());
  auto count = static_cast<int>(arguments_.size());
  arguments_.push_back(nullptr);
  char** arguments = arguments_.data();
  check_petsc(PetscInitialize(&count, &arguments, nullptr, nullptr));
  owns_petsc_ = true;
  // check_petsc turns the code into one message, in place of PETSc's dump from every rank.
  check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

Session::~Session() {
  if (owns_petsc_) static_cast<void>(PetscFinalize());
}

}  // namespace fvfeec
