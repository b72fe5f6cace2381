// The events that wait in one queue of the program, each with its own time.

#ifndef RTSHIM_OSMODEL_JOBS_BACKLOG_H_
#define RTSHIM_OSMODEL_JOBS_BACKLOG_H_

#include <cstdint>
#include <deque>
#include <vector>

#include "base/time.h"
#include "osmodel/jobs/chains.h"

namespace rtshim {

struct Sent {
  Time at;
  Duration period{};  // Of the timer whose handler sent it, or zero.
  Instances instances{};
  bool by_thread = false;
};

class Backlog {
 public:
  bool empty() const { return entries_.empty(); }
  int64_t units() const { return units_; }

  // An event of `units` bytes, or of that count. It goes before those of a
  // lower `priority`.
  void Put(Sent sent, int64_t units, int priority = 0);
  // Removes that many units. Adds the events that begin in them to `taken`.
  void Take(int64_t units, std::vector<Sent>& taken);
  void Clear() {
    entries_.clear();
    units_ = 0;
  }

 private:
  struct Entry {
    Sent sent;
    int64_t units;
    int priority;
    bool begun = false;  // Its first units have been taken.
    bool merged =
        false;  // It stands for later events too, as there is no room.
  };

  std::deque<Entry> entries_;
  int64_t units_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_BACKLOG_H_
