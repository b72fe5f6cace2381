// The checksum unit as a TLM-2.0 module, which knows nothing of rtshim. It is
// clocked while it works, and a register access takes 50 ns.

#ifndef RTSHIM_APPS_COSIM_CHECKSUM_MODULE_H_
#define RTSHIM_APPS_COSIM_CHECKSUM_MODULE_H_

#include <tlm_utils/simple_initiator_socket.h>
#include <tlm_utils/simple_target_socket.h>

#include <cstring>
#include <systemc>
#include <vector>

#include "checksum.h"

class ChecksumModule : public sc_core::sc_module {
 public:
  tlm_utils::simple_target_socket<ChecksumModule> socket{"socket"};
  tlm_utils::simple_initiator_socket<ChecksumModule> dma{"dma"};
  sc_core::sc_out<bool> irq{"irq"};

  SC_HAS_PROCESS(ChecksumModule);
  explicit ChecksumModule(const sc_core::sc_module_name& name)
      : sc_module(name) {
    socket.register_b_transport(this, &ChecksumModule::Access);
    SC_THREAD(Work);
  }

 private:
  void Access(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay) {
    const uint64_t offset = payload.get_address();
    const size_t size = payload.get_data_length();
    if (offset + size > sizeof(registers_)) {
      payload.set_response_status(tlm::TLM_ADDRESS_ERROR_RESPONSE);
      return;
    }
    char* const place = reinterpret_cast<char*>(&registers_) + offset;
    if (payload.is_read()) {
      std::memcpy(payload.get_data_ptr(), place, size);
      if (offset == offsetof(ChecksumRegisters, result)) collected_.notify();
    } else {
      std::memcpy(place, payload.get_data_ptr(), size);
      if (offset == offsetof(ChecksumRegisters, length)) started_.notify();
    }
    delay += sc_core::sc_time(50, sc_core::SC_NS);
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }

  void Work() {
    for (;;) {
      wait(started_);
      std::vector<uint8_t> data(registers_.length);
      tlm::tlm_generic_payload payload;
      payload.set_read();
      payload.set_address(registers_.address);
      payload.set_data_ptr(data.data());
      payload.set_data_length(data.size());
      sc_core::sc_time delay = sc_core::SC_ZERO_TIME;
      dma->b_transport(payload, delay);
      if (payload.is_response_error()) SC_REPORT_ERROR(name(), "bad address");
      for (size_t i = 0; i < data.size(); ++i) {
        wait(kNanosForEachByte, sc_core::SC_NS);
      }
      registers_.result = Checksum(data.data(), data.size());
      irq = true;
      wait(collected_);
      irq = false;
    }
  }

  ChecksumRegisters registers_{};
  sc_core::sc_event started_;
  sc_core::sc_event collected_;
};

#endif  // RTSHIM_APPS_COSIM_CHECKSUM_MODULE_H_
