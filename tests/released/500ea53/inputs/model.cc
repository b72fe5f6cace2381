// The device of driver.c in SystemC. systemc.h makes every call of backplane.h.

#include <rtshim/systemc.h>

using namespace sc_core;

struct Doubler : sc_module {
  tlm_utils::simple_target_socket<Doubler> socket{"socket"};
  tlm_utils::simple_initiator_socket<Doubler> dma{"dma"};
  sc_out<bool> irq{"irq"};
  sc_event started;
  uint64_t address = 0, word = 0;

  SC_CTOR(Doubler) {
    socket.register_b_transport(this, &Doubler::Access);
    SC_THREAD(Work);
  }
  void Access(tlm::tlm_generic_payload& payload, sc_time&) {
    const uint64_t microseconds = 5;
    if (payload.is_write()) {
      std::memcpy(&address, payload.get_data_ptr(), sizeof address);
      started.notify();
    } else {
      std::memcpy(payload.get_data_ptr(), &microseconds, sizeof microseconds);
    }
    payload.set_response_status(tlm::TLM_OK_RESPONSE);
  }
  void Transfer(tlm::tlm_command command) {
    tlm::tlm_generic_payload payload;
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(reinterpret_cast<unsigned char*>(&word));
    payload.set_data_length(sizeof word);
    sc_time delay = SC_ZERO_TIME;
    dma->b_transport(payload, delay);
  }
  void Work() {
    wait(started);
    Transfer(tlm::TLM_READ_COMMAND);
    wait(5, SC_US);
    word *= 2;
    Transfer(tlm::TLM_WRITE_COMMAND);
    irq.write(true);
  }
};

int sc_main(int, char*[]) {
  Doubler unit("unit");
  rtshim::SystemcBridge<> bridge("bridge");
  bridge.socket.bind(unit.socket);
  unit.dma.bind(bridge.memory);
  unit.irq(bridge.interrupt);
  return bridge.Run();
}
