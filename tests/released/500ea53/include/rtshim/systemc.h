// Lets a TLM-2.0 target module serve as a device of a program under rtshim.
//
//   int sc_main(int, char*[]) {
//     MyDevice device("device");
//     rtshim::SystemcBridge<> bridge("bridge");
//     bridge.socket.bind(device.socket);  // The program's register accesses.
//     device.irq(bridge.interrupt);       // Optional.
//     device.dma.bind(bridge.memory);     // Optional.
//     return bridge.Run();                // In place of sc_start().
//   }
//
// Build with: c++ -std=c++17 main.cc $(pkg-config --cflags --libs
// rtshim-systemc)
//
// Addresses are offsets into the device. The target may wait in b_transport or
// annotate a delay; either way the program's access takes that long.

#ifndef RTSHIM_SYSTEMC_H_
#define RTSHIM_SYSTEMC_H_

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <deque>
#include <exception>
#include <map>
#include <string>
#include <systemc>
#include <tlm>

#include "backplane.h"

namespace rtshim {

template <unsigned int BusWidth = 32>
class SystemcBridge : public sc_core::sc_module {
 public:
  tlm_utils::simple_initiator_socket<SystemcBridge, BusWidth> socket{"socket"};
  tlm_utils::simple_target_socket_optional<SystemcBridge, BusWidth> memory{
      "memory"};
  // A rising edge raises the device's interrupt, and a falling one lowers it.
  sc_core::sc_signal<bool, sc_core::SC_MANY_WRITERS> interrupt{"interrupt"};

  SC_HAS_PROCESS(SystemcBridge);
  explicit SystemcBridge(const sc_core::sc_module_name& name)
      : sc_module(name) {
    memory.register_b_transport(this, &SystemcBridge::AccessMemory);
    SC_THREAD(ServeRegisters);
    SC_METHOD(FollowInterrupt);
    sensitive << interrupt;
  }

  // Simulates in step with rtshim until its run is over. Returns a status for
  // sc_main.
  int Run() {
    link_ = rtshim_join_1();
    try {
      const bool completed = Simulate();
      link_->Leave(Now(), completed ? nullptr : "called sc_stop()");
      if (!completed) return 1;
      sc_core::sc_report_handler::set_actions("/OSCI/SystemC", sc_core::SC_INFO,
                                              sc_core::SC_DO_NOTHING);
      sc_core::sc_stop();
      return 0;
    } catch (const std::exception& error) {
      std::string failure = std::string("failed: ") + error.what();
      std::replace(failure.begin(), failure.end(), '\n', ' ');
      link_->Leave(Now(), failure.c_str());
      return 1;
    }
  }

 private:
  // Both are 1 at SystemC's default resolution.
  int64_t ToPicos(const sc_core::sc_time& time) const {
    return static_cast<int64_t>(time.value() / units_a_pico_) * picos_a_unit_;
  }
  sc_core::sc_time FromPicos(int64_t picos) const {
    return sc_core::sc_time::from_value(picos / picos_a_unit_ * units_a_pico_);
  }
  int64_t Now() const { return ToPicos(sc_core::sc_time_stamp()); }

  bool Simulate() {
    using namespace sc_core;  // NOLINT(google-build-using-namespace)
    const double resolution = sc_get_time_resolution().to_seconds() * 1e12;
    picos_a_unit_ = std::max<int64_t>(std::llround(resolution), 1);
    units_a_pico_ = std::max<int64_t>(std::llround(1 / resolution), 1);
    sc_start(SC_ZERO_TIME);
    for (;;) {
      while (sc_get_status() != SC_STOPPED &&
             sc_pending_activity_at_current_time()) {
        sc_start(SC_ZERO_TIME);
      }
      if (sc_get_status() == SC_STOPPED) return false;
      const int64_t until = link_->Advance(
          Now(), sc_pending_activity()
                     ? ToPicos(sc_time_stamp() + sc_time_to_pending_activity())
                     : link::kNever);
      if (until < 0) return true;
      const sc_time end = FromPicos(until);
      if (end > sc_time_stamp()) {
        running_ = true;
        sc_start(end - sc_time_stamp());
        running_ = false;
      }
      if (sc_time_stamp() >= end) TakePackets(until);
    }
  }

  void TakePackets(int64_t until) {
    for (link::Packet packet; link_->Receive(until, packet);) {
      if (packet.kind == link::Kind::kReply) {
        replies_[packet.request] = packet;
      } else {
        requests_.push_back(packet);
      }
      arrived_.notify(sc_core::SC_ZERO_TIME);
    }
  }

  // The answer may come before the time that was safe until now.
  void Send(const link::Packet& packet) {
    link_->Send(Now(), packet);
    if (running_) sc_core::sc_pause();
  }

  void ServeRegisters() {
    for (;;) {
      while (requests_.empty()) wait(arrived_);
      link::Packet packet = requests_.front();
      requests_.pop_front();
      tlm::tlm_generic_payload payload;
      payload.set_command(packet.kind == link::Kind::kRead
                              ? tlm::TLM_READ_COMMAND
                              : tlm::TLM_WRITE_COMMAND);
      payload.set_address(packet.address);
      payload.set_data_ptr(packet.data);
      payload.set_data_length(packet.size);
      payload.set_streaming_width(packet.size);
      sc_core::sc_time delay = sc_core::SC_ZERO_TIME;
      socket->b_transport(payload, delay);
      wait(delay);
      packet.kind = link::Kind::kReply;
      packet.ok = payload.is_response_ok();
      Send(packet);
    }
  }

  void FollowInterrupt() {
    if (interrupt.read() == raised_) return;
    raised_ = interrupt.read();
    link::Packet packet;
    packet.kind = raised_ ? link::Kind::kRaise : link::Kind::kLower;
    Send(packet);
  }

  void AccessMemory(tlm::tlm_generic_payload& payload,
                    sc_core::sc_time& delay) {
    const size_t length = payload.get_data_length();
    if (payload.get_byte_enable_ptr() != nullptr) {
      payload.set_response_status(tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
      return;
    }
    wait(delay);
    delay = sc_core::SC_ZERO_TIME;
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
    if (!payload.is_read() && !payload.is_write()) return;
    // All the pieces travel together, and queue up for the bus.
    const uint64_t first = next_request_;
    for (size_t at = 0; at < length; at += link::kMostBytes) {
      link::Packet packet;
      packet.kind = payload.is_read() ? link::Kind::kRead : link::Kind::kWrite;
      packet.request = next_request_++;
      packet.address = payload.get_address() + at;
      packet.size = std::min(length - at, link::kMostBytes);
      if (payload.is_write()) {
        std::memcpy(packet.data, payload.get_data_ptr() + at, packet.size);
      }
      Send(packet);
    }
    for (size_t at = 0; at < length; at += link::kMostBytes) {
      const uint64_t request = first + at / link::kMostBytes;
      while (replies_.count(request) == 0) wait(arrived_);
      const link::Packet reply = replies_.extract(request).mapped();
      if (!reply.ok) {
        payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
      } else if (payload.is_read()) {
        std::memcpy(payload.get_data_ptr() + at, reply.data, reply.size);
      }
    }
  }

  link::Link* link_ = nullptr;
  int64_t picos_a_unit_ = 1;
  int64_t units_a_pico_ = 1;
  bool running_ = false;
  bool raised_ = false;
  uint64_t next_request_ = 0;
  std::deque<link::Packet> requests_;
  std::map<uint64_t, link::Packet> replies_;
  sc_core::sc_event arrived_;
};

}  // namespace rtshim

#endif  // RTSHIM_SYSTEMC_H_
