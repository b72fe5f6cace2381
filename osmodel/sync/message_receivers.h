// The threads that wait for a message from an empty queue.
//
// As on Linux, a message goes straight to the most urgent of them. So no other
// thread can take it first, and there is no notification.

#ifndef RTSHIM_OSMODEL_SYNC_MESSAGE_RECEIVERS_H_
#define RTSHIM_OSMODEL_SYNC_MESSAGE_RECEIVERS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "osmodel/process/caller.h"
#include "osmodel/process/thread.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_queue.h"

namespace rtshim {

struct MessageReceiver {
  struct Message {
    std::string text;
    uint32_t priority;
  };

  Thread& thread;
  uint64_t queue;
  std::optional<Message> message{};
};

class MessageReceivers {
 public:
  bool empty() const { return receivers_.empty(); }
  void Add(MessageReceiver& receiver) { receivers_.push_back(&receiver); }
  void Remove(MessageReceiver& receiver) { std::erase(receivers_, &receiver); }

  // False if nobody waits at `queue`.
  bool Pass(Caller& sender, uint64_t queue, MessageReceiver::Message message) {
    MessageReceiver* best = nullptr;
    for (MessageReceiver* receiver : receivers_) {
      if (receiver->queue == queue &&
          receiver->thread.state == TaskState::kBlocked &&
          (best == nullptr ||
           WaitingRank(receiver->thread) < WaitingRank(best->thread))) {
        best = receiver;
      }
    }
    if (best == nullptr) return false;
    best->message = std::move(message);
    sender.kernel().Wake(best->thread, WakeReason::kWoken, sender.core());
    return true;
  }

 private:
  std::vector<MessageReceiver*> receivers_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SYNC_MESSAGE_RECEIVERS_H_
