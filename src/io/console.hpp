#pragma once

#include <string>
#include <vector>

#include "parallel/communicator.hpp"

namespace fvfeec {

/// What a run prints. Every rank may call it, and rank 0 alone is heard.
class Console {
 public:
  explicit Console(const Communicator& comm);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { keep_redrawn_line(); }

  /// Whether standard output ends in a terminal, directly or through mpirun.
  bool is_terminal() const { return columns_ > 0; }

  void print(const std::string& line);
  /// Prints the warnings on standard error, and empties the list.
  void warn(std::vector<std::string>& warnings);
  /// Replaces the line that the last call drew. For a terminal only.
  void redraw(const std::string& line);
  void keep_redrawn_line();

 private:
  bool is_heard_;
  int columns_;
  bool line_is_open_ = false;
};

}  // namespace fvfeec
