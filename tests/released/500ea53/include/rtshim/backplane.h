// A model's connection to rtshim's backplane, in librtshim-backplane.so.
// rtshim/systemc.h is built on this; use that one.

#ifndef RTSHIM_BACKPLANE_H_
#define RTSHIM_BACKPLANE_H_

#include <cstddef>
#include <cstdint>

namespace rtshim::link {

// Times are picoseconds.
inline constexpr int64_t kNever = INT64_MAX;
inline constexpr size_t kMostBytes = 256;

enum class Kind : uint8_t { kRead, kWrite, kReply, kRaise, kLower };

struct Packet {
  Kind kind = Kind::kReply;
  bool ok = true;
  int peer = -1;         // Its sender; a reply goes back there.
  uint64_t request = 0;  // A reply repeats it.
  uint64_t address = 0;
  uint32_t size = 0;
  unsigned char data[kMostBytes] = {};
};

// If another member fails, a call ends the process.
class Link {
 public:
  // With nothing to do before `next`, waits until the model may go on, and
  // returns the time up to which it may, inclusive. Returns -1 when the run is
  // over.
  virtual int64_t Advance(int64_t now, int64_t next) = 0;
  // Takes a packet that is due by `now`, if there is one.
  virtual bool Receive(int64_t now, Packet& packet) = 0;
  virtual void Send(int64_t now, const Packet& packet) = 0;
  // With a `failure`, the run ends with that as its error.
  virtual void Leave(int64_t now, const char* failure) = 0;

 protected:
  ~Link() = default;
};

}  // namespace rtshim::link

// The number is the version of this interface.
extern "C" [[gnu::visibility("default")]] rtshim::link::Link* rtshim_join_1();

#endif  // RTSHIM_BACKPLANE_H_
