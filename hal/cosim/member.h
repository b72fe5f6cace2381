// One process on the backplane, and the conservative protocol that keeps its
// virtual time in step with the others'.
//
// Every member publishes a bound: it will do nothing before that time, unless a
// message makes it. Publishing a bound is a null message. Sending a real one
// lowers the receiver's bound to the time at which it is due, so the least
// bound of all never falls. A message takes the backplane's latency, and so a
// member may go on to just before the others' least bound plus that. The member
// with the least bound can always go on: there is no deadlock, and no rollback.
//
// With an interrupt check, a processor takes messages only at multiples of that
// period, and may run freely up to the next one. Replies are always exact.
//
// When a message is due follows from virtual times alone, so results do not
// depend on the host or on the update period.

#ifndef RTSHIM_HAL_COSIM_MEMBER_H_
#define RTSHIM_HAL_COSIM_MEMBER_H_

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "base/time.h"
#include "hal/cosim/cost_model.h"
#include "hal/cosim/message.h"
#include "hal/cosim/segment.h"

namespace rtshim {

class MemberHost {
 public:
  virtual ~MemberHost() = default;

  virtual int64_t HostNanos() = 0;
  // Called now and then during a wait. True if something has happened that
  // calls for a new look at what is next.
  virtual bool Attend() { return false; }
  // Ends the run, and does not return.
  virtual void Fail(const std::string& message) = 0;
};

class Member {
 public:
  Member(const Seating& seating, MemberHost& host);

  Segment& segment() { return segment_; }
  const Seat& seat() const { return seat_; }

  // Waits until every member has joined, for at most `patience` of host time.
  void AwaitOthers(Duration patience);

  // Promises to do nothing before `next`, and waits until it is safe to reach
  // that or an earlier message. Returns the time up to which nothing new can
  // come, which is less if the host cut the wait short. A model with nothing to
  // do waits until it has, or until the processors are gone.
  Time Advance(Time next, bool awaits_reply = false);
  // Waits until no other processor can still act before this one at `now`.
  void AwaitTurn(Time now);

  void Send(int to, Message message, Time now);
  // Of the messages that have come.
  Time next_due() const {
    return inbox_.empty() ? Time::Never() : inbox_.begin()->first.first;
  }
  Message TakeNext();

  // With a `failure`, the other members end with an error that tells of it.
  void Leave(Time now, const std::string& failure = "");

  // Publishes this member's pace up to `now`, and gives everyone's.
  std::vector<Pace> ExchangePaces(Time now, Duration update_period);
  int64_t null_messages() const { return null_messages_; }
  int64_t host_ns() const { return host_.HostNanos() - start_ns_; }

 private:
  class Visit;

  void Lock();
  void Unlock();
  void CheckPeers();
  // These need the lock.
  void Collect();
  // Takes effect after the lock, which a member that is woken needs at once.
  void Wake(int index) { to_wake_ |= uint64_t{1} << index; }
  void Publish(Time bound);
  Time LeastOtherBound(const Seat& seat) const;
  // Returns false if the host cut it short.
  bool Wait(Time needs);

  Time RoundUpToCheck(Time time) const;

  Segment& segment_;
  const int index_;
  Seat& seat_;
  MemberHost& host_;
  std::multimap<std::pair<Time, int>, Message> inbox_;

  uint64_t to_wake_ = 0;
  int64_t spin_ns_;

  int64_t start_ns_;
  int64_t checked_ns_ = 0;
  int64_t null_messages_ = 0;
  int64_t exchanges_ = 0;
  int64_t visits_ = 0;
  int64_t visit_ns_ = 0;
  int64_t meetings_ = 0;  // Visits in which it may have had to wait.
  int64_t wait_ns_ = 0;
  int64_t wake_ns_ = 0;
  Duration update_period_;
  Time last_turn_ = Time::Never();
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_COSIM_MEMBER_H_
