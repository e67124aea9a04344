#pragma once

namespace fvfeec {

/// A named line in the profile that -log_view prints. Keep it in a static variable.
class Event {
 public:
  explicit Event(const char* name);

 private:
  friend class Timed;
  int id_ = 0;
};

/// Counts its own lifetime towards an event.
class Timed {
 public:
  explicit Timed(const Event& event);
  Timed(const Timed&) = delete;
  Timed& operator=(const Timed&) = delete;
  ~Timed();

 private:
  int id_;
};

}  // namespace fvfeec

/// Counts the rest of the enclosing block under `name`.
#define FVFEEC_PROFILE(name)                        \
  static const ::fvfeec::Event profile_event(name); \
  const ::fvfeec::Timed profile_timer(profile_event)
