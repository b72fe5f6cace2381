// Strings in ordered and hashed maps.

#include <list>
#include <map>
#include <set>
#include <string>
#include <unordered_map>

#include "../kernels/kernel.h"

static uint64_t Round() {
  std::map<std::string, int> stock;
  std::unordered_map<std::string, std::list<int>> orders;
  std::set<uint32_t> serials;
  for (int i = 0; i < 1000; ++i) {
    std::string key = (i % 3 == 0 ? "bin-" : "warehouse/aisle/") +
                      std::to_string(Random() % 400);
    stock[key] += i;
    key.append(":order");
    orders[key].push_back(i);
    serials.insert(Random() % 5000);
    if (i % 4 == 0) serials.erase(serials.begin());
  }
  uint64_t sum = orders.size();
  for (const auto& [key, count] : stock)
    sum += key.substr(key.find('-') + 1).size() * count;
  for (const uint32_t serial : serials) sum += serial;
  return sum;
}
