// Writes and reads a table through iostreams.

#include <iomanip>
#include <iostream>
#include <sstream>
#include <string>

#include "../kernels/kernel.h"

static uint64_t Round() {
  std::ostringstream out;
  for (int i = 0; i < 300; ++i) {
    out << "channel" << i % 12 << ' ' << std::setw(7) << Random() % 100000
        << ' ' << std::fixed << std::setprecision(3) << Random() % 90000 / 7.0
        << '\n';
  }
  std::istringstream in(out.str());
  uint64_t sum = 0;
  for (std::string line; std::getline(in, line);) {
    std::istringstream fields(line);
    std::string name;
    int count = 0;
    double level = 0;
    fields >> name >> count >> level;
    sum += count + name.size();
    if (count % 4 == 0)
      std::cout << name << ": " << count << " at " << level << "\n";
  }
  return sum;
}
