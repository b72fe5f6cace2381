// Connects the checksum module to rtshim:
//
//   c++ -std=c++17 checksum_systemc.cc $(pkg-config --cflags --libs
//   rtshim-systemc) -o checksum

#include <rtshim/systemc.h>

#include "checksum_module.h"

int sc_main(int /*argc*/, char* /*argv*/[]) {
  ChecksumModule unit("unit");
  rtshim::SystemcBridge<> bridge("bridge");
  bridge.socket.bind(unit.socket);
  unit.dma.bind(bridge.memory);
  unit.irq(bridge.interrupt);
  return bridge.Run();
}
