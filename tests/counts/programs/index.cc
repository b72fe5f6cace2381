// index KEYS LOOKUPS SORTED: the standard library, which GCC and clang inline
// differently.

#include <algorithm>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const int keys = std::stoi(argv[1]);
  std::minstd_rand random;
  std::map<int, std::string> names;
  for (int i = 0; i < keys; ++i)
    names[random() % (keys * 2)] += "item " + std::to_string(i);
  size_t sum = 0;
  for (int i = std::stoi(argv[2]); i > 0; --i) {
    const auto found = names.find(random() % (keys * 2));
    if (found != names.end()) sum += found->second.size();
  }
  std::vector<std::pair<int, int>> pairs;
  for (int i = std::stoi(argv[3]); i > 0; --i)
    pairs.emplace_back(random() % 1000, i);
  std::sort(pairs.begin(), pairs.end());
  std::cout << sum << " " << pairs.front().second << "\n";
}
