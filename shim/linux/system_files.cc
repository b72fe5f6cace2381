#include "shim/linux/system_files.h"

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <fcntl.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "shim/native/host/host.h"
#include "shim/simulation/process.h"

namespace rtshim {
namespace {

int Cores() { return TheProcess().target.cpu.cores; }

// As in "0-2,5".
std::string List(const CoreSet& cores) {
  std::vector<std::string> runs;
  for (int first = 0; first < Cores(); ++first) {
    if (!cores.Has(first)) continue;
    int last = first;
    while (last + 1 < Cores() && cores.Has(last + 1)) ++last;
    runs.push_back(last == first ? absl::StrCat(first)
                                 : absl::StrCat(first, "-", last));
    first = last;
  }
  return absl::StrJoin(runs, ",");
}

// As in "ff,ffffffff".
std::string Mask(const CoreSet& cores) {
  std::vector<uint32_t> words((Cores() + 31) / 32);
  cores.ForEach([&](CoreId core) { words[core / 32] |= 1U << core % 32; });
  std::string text = absl::StrFormat("%x", words.back());
  for (words.pop_back(); !words.empty(); words.pop_back()) {
    absl::StrAppendFormat(&text, ",%08x", words.back());
  }
  return text;
}

std::string CpuInfo() {
  const CpuSettings& cpu = TheProcess().target.cpu;
  std::string text;
  for (int core = 0; core < cpu.cores; ++core) {
    absl::StrAppendFormat(
        &text,
        "processor\t: %d\nmodel name\t: %s\ncpu MHz\t\t: %.3f\n"
        "physical id\t: 0\nsiblings\t: %d\ncore id\t\t: %d\n"
        "cpu cores\t: %d\n\n",
        core, cpu.model, static_cast<double>(cpu.clock.hertz()) / 1e6,
        cpu.cores, core, cpu.cores);
  }
  return text;
}

std::string StatusFile(const Thread& thread) {
  std::string original(16384, '\0');
  const int64_t fd = host::Call(SYS_open, "/proc/self/status", O_RDONLY);
  original.resize(std::max<int64_t>(
      host::Call(SYS_read, fd, original.data(), original.size()), 0));
  host::Call(SYS_close, fd);
  std::vector<std::string> lines = absl::StrSplit(original, '\n');
  const auto set = [&](const char* key, const std::string& value) {
    for (std::string& line : lines) {
      if (absl::StartsWith(line, key)) line = absl::StrCat(key, "\t", value);
    }
  };
  set("Name:", thread.name);
  set("Threads:", absl::StrCat(TheKernel().live_tasks()));
  set("Cpus_allowed:", Mask(thread.request.affinity));
  set("Cpus_allowed_list:", List(thread.request.affinity));
  return absl::StrJoin(lines, "\n");
}

}  // namespace

std::optional<std::string> SystemFileText(const Thread& self,
                                          std::string_view path) {
  if (!path.starts_with("/proc/") && !path.starts_with("/sys/"))
    return std::nullopt;
  const CoreSet all = CoreSet::FirstN(Cores());
  if (path == "/proc/cpuinfo") return CpuInfo();
  if (path == "/proc/self/status") return StatusFile(*TheProcess().leader);
  if (path == "/proc/thread-self/status") return StatusFile(self);
  if (path == "/sys/devices/system/node/node0/cpumap") return Mask(all) + "\n";
  if (path == "/sys/devices/system/node/node0/cpulist" ||
      path == "/sys/devices/system/cpu/online" ||
      path == "/sys/devices/system/cpu/possible" ||
      path == "/sys/devices/system/cpu/present") {
    return List(all) + "\n";
  }
  return std::nullopt;
}

}  // namespace rtshim
