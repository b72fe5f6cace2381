// A thread as the handlers of system calls see it: their one context.

#ifndef RTSHIM_SHIM_LINUX_GUEST_THREAD_H_
#define RTSHIM_SHIM_LINUX_GUEST_THREAD_H_

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "osmodel/sync/futex.h"
#include "shim/linux/guest.h"

namespace rtshim {

class GuestThread : public SimulatedThread {
 public:
  // Where a handler that ran now would find the thread's code.
  enum class Place : uint8_t {
    kUnknown,      // It has run ahead, so there are no registers to show.
    kBeforeCall,   // At the instruction of a call that is yet to be made.
    kInCall,       // At that of a call that may be made again.
    kAtRegisters,  // After a call, or at a fault.
  };

  GuestThread(Guest& guest, Thread& thread)
      : SimulatedThread(guest.simulation(), thread), guest_(guest) {}

  Guest& guest() const { return guest_; }
  const GuestAbi& abi() const { return guest_.abi(); }
  const GuestMemory& memory() const { return abi().memory(); }
  Files& files() const { return guest_.files(); }
  HostWaits& host_waits() const { return simulation().host_waits(); }

  template <typename T>
  T Read(GuestPtr<T> place) const {
    return abi().Read(place);
  }
  template <typename T>
  std::optional<T> ReadIfGiven(GuestPtr<T> place) const {
    return place ? std::optional(Read(place)) : std::nullopt;
  }
  template <typename T>
  void Write(GuestPtr<T> place, std::type_identity_t<T> value) const {
    abi().Write(place, value);
  }
  template <typename T>
  void WriteIfWanted(GuestPtr<T> place, std::type_identity_t<T> value) const {
    if (place) Write(place, value);
  }
  FutexWord WordAt(Address address) const {
    return {*memory().At<uint32_t>(address), process().KeyOf(address)};
  }

  // Makes the thread's call on the host as it stands.
  int64_t CallHost() const { return abi().CallHost(call); }
  // The same with `flag` added to one of its arguments.
  int64_t CallHostWith(size_t argument, int64_t flag) const {
    SystemCall changed = call;
    changed.arguments[argument] |= flag;
    return abi().CallHost(changed);
  }
  // Pays for a call on the host, and lets the other threads see what it has
  // done. Returns `result`.
  int64_t AfterHostCall(int64_t result) {
    PayForSystemCall();
    if (result == -EAGAIN) NotePoll();
    host_waits().ForwardSignals();
    host_waits().Recheck(core());
    return result;
  }
  int64_t PassToHost() { return AfterHostCall(CallHost()); }

  SystemCall call;  // That it is in.
  Place place = Place::kUnknown;
  // Of the thread that it is creating, which its clone() would not tell.
  Address next_start_function = 0;

 private:
  Guest& guest_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_GUEST_THREAD_H_
