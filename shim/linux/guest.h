// What the system calls of one process share.

#ifndef RTSHIM_SHIM_LINUX_GUEST_H_
#define RTSHIM_SHIM_LINUX_GUEST_H_

#include "osmodel/sync/message_receivers.h"
#include "shim/linux/devices/mappings.h"
#include "shim/linux/files.h"
#include "shim/linux/guest_abi.h"
#include "shim/simulation/simulation.h"

namespace rtshim {

class Guest {
 public:
  Guest(Simulation& simulation, const GuestAbi& abi)
      : simulation_(simulation),
        abi_(abi),
        files_(simulation.process().descriptors(),
               simulation.messages().file()) {}

  Simulation& simulation() { return simulation_; }
  const GuestAbi& abi() const { return abi_; }
  Files& files() { return files_; }
  RegisterMappings& register_mappings() { return register_mappings_; }
  MessageReceivers& message_receivers() { return message_receivers_; }

 private:
  Simulation& simulation_;
  const GuestAbi& abi_;
  Files files_;
  RegisterMappings register_mappings_;
  MessageReceivers message_receivers_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_GUEST_H_
