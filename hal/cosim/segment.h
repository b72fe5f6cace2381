// The memory that the members of a backplane share, and how they come by it.
//
// A lone processor keeps it in an anonymous file. Several meet at a path: the
// first to come lays it out, and the path is removed when the last has come.
// Processor 0 starts the SystemC models. Each has a keeper process, which
// records how the model ended and kills it if it outlives the processors.

#ifndef RTSHIM_HAL_COSIM_SEGMENT_H_
#define RTSHIM_HAL_COSIM_SEGMENT_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <string>
#include <vector>

#include "base/time.h"
#include "hal/cosim/cost_model.h"
#include "hal/cosim/message.h"
#include "target/hardware_settings.h"

namespace rtshim {

// The place of one member. Processors come first.
struct Seat {
  enum class State : uint8_t { kEmpty, kJoined, kLeft, kFailed };

  bool is_gone() const { return state >= State::kLeft; }

  std::atomic<State> state = State::kEmpty;
  int pid = 0;
  std::atomic<bool> ended = false;  // The process of a model has.
  std::array<char, 128> label{};    // "processor 1".
  std::array<char, 256> failure{};  // "was killed by signal 11".
  int channel = 0;                  // Of a model's device.
  int processor = 0;                // That gets a model's interrupts and DMA.

  // It does nothing before this, unless a message makes it.
  Time bound;
  Time left_at;

  // While it waits: the least bound of the others that is worth a wake-up.
  bool waiting = false;
  Time needs;
  std::atomic<uint32_t> wakes = 0;
  std::atomic<bool> asleep = false;
  int64_t woken_ns = 0;

  Pace pace;
  int inbox_size = 0;
  std::array<Message, 32> inbox;
};

struct Segment {
  static constexpr std::array<char, 24> kMagic = {"rtshim-backplane 1\n"};

  char* shared_bytes() { return reinterpret_cast<char*>(this + 1); }
  void Wake(Seat& seat);
  void Fail(Seat& seat, const std::string& failure);
  // Fails the processors whose processes have ended without leaving.
  void NoticeDeaths();
  bool ProcessorsAreGone() const;

  std::array<char, 24> magic = kMagic;
  uint64_t fingerprint = 0;  // Of what the members must agree on.
  int processors = 0;
  int members = 0;
  Duration latency;
  Duration interrupt_check;
  Duration update_period;  // Processor 0's, for the models.
  std::atomic<bool> locked = false;
  std::array<Seat, kMaxBackplaneMembers> seats;
};

struct SegmentPlan {
  struct Model {
    std::string name;
    std::string command;
    int channel;
    int processor;
  };

  BackplaneSettings settings;
  std::vector<Model> models;
  int64_t shared_bytes = 0;
  uint64_t fingerprint = 0;
};

struct Seating {
  Segment* segment = nullptr;  // Null if there is an error.
  int seat = 0;
  std::string error;
};

// The variable that tells a model its file and seat.
inline constexpr char kBackplaneVariable[] = "RTSHIM_BACKPLANE";

Seating SeatProcessor(const SegmentPlan& plan);
Seating SeatModel(const char* variable);

// In keeper.cc. `file` is the segment's.
void StartModel(Segment& segment, int seat, int file,
                const std::string& command);

}  // namespace rtshim

#endif  // RTSHIM_HAL_COSIM_SEGMENT_H_
