// A simulated processor's connection to the backplane.
//
// The port is the gate of the processor's time: it lets time pass only as far
// as is safe, turns messages into events, and closes again after one update
// period so that the others hear of the progress. Unless the target fixes that
// period, the cost model chooses it again and again from what the members have
// measured.

#ifndef RTSHIM_HAL_COSIM_PORT_H_
#define RTSHIM_HAL_COSIM_PORT_H_

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "hal/cosim/member.h"
#include "hal/engine/surroundings.h"
#include "hal/engine/time_gate.h"

namespace rtshim {

class PortHost : public MemberHost {
 public:
  // The program's code should run for no longer than this at a time.
  virtual void LimitStretches(Duration length) = 0;
};

class Port final : public TimeGate {
 public:
  using Receiver = std::function<void(const Message&)>;

  struct SharedMemory {
    Time* busy_until;
    char* bytes;
  };

  // Speeds are virtual time per host time.
  struct Figures {
    Duration update_period;
    int64_t null_messages;
    double predicted_speed;
    double measured_speed;
    std::vector<Pace> paces;
  };

  static bool IsNeeded(const HardwareSettings& settings);

  // Returns once every member has joined.
  Port(Surroundings& around, PortHost& host);

  // For the devices on the backplane. Listen() returns the device's channel.
  int Listen(const DeviceSettings& device, Receiver receiver);
  int MemberOf(const DeviceSettings& device) const;
  SharedMemory SharedMemoryOf(const DeviceSettings& device);

  void Send(int to, const Message& message);
  void Ask(int to, Message request, Receiver on_reply);
  void AwaitTurn() { member_.AwaitTurn(around_.now()); }

  void Open(Time next) override;

  // The last processor also gives the models a moment to finish.
  Figures Leave(const std::string& failure);

 private:
  void Retune();
  void Dispatch(const Message& message);

  Surroundings& around_;
  PortHost& host_;
  const BackplaneSettings& settings_;
  Member member_;
  std::map<int, Receiver> listeners_;
  std::map<uint64_t, Receiver> unanswered_;
  uint64_t requests_ = 0;
  Duration update_period_;
  int64_t retune_at_ns_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_COSIM_PORT_H_
