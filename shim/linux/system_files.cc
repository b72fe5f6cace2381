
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

#include "base/host/call.h"

namespace rtshim {
namespace {

// As in "0-2,5".
std::string List(const CoreSet& cores, int count) {
  std::vector<std::string> runs;
  for (int first = 0; first < count; ++first) {
    if (!cores.Has(first)) continue;
    int last = first;
    while (last + 1 < count && cores.Has(last + 1)) ++last;
    runs.push_back(last == first ? absl::StrCat(first)
                                 : absl::StrCat(first, "-", last));
    first = last;
  }
  return absl::StrJoin(runs, ",");
}

// As in "ff,ffffffff".
std::string Mask(const CoreSet& cores, int count) {
  std::vector<uint32_t> words((count + 31) / 32);
  cores.ForEach([&](CoreId core) { words[core / 32] |= 1U << core % 32; });
  std::string text = absl::StrFormat("%x", words.back());
  for (words.pop_back(); !words.empty(); words.pop_back()) {
    absl::StrAppendFormat(&text, ",%08x", words.back());
  }
  return text;
}

std::string CpuInfo(const CpuSettings& cpu) {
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

std::string StatusFile(const Kernel& kernel, const Thread& thread) {
  const int cores = kernel.scheduler().cores();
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
  set("Threads:", absl::StrCat(kernel.live_tasks()));
  set("Cpus_allowed:", Mask(thread.request.affinity, cores));
  set("Cpus_allowed_list:", List(thread.request.affinity, cores));
  return absl::StrJoin(lines, "\n");
}

}  // namespace

std::optional<std::string> SystemFileText(const SimulatedThread& self,
                                          std::string_view path) {
  if (!path.starts_with("/proc/") && !path.starts_with("/sys/"))
    return std::nullopt;
  const CpuSettings& cpu = self.simulation().target().cpu;
  const CoreSet all = CoreSet::FirstN(cpu.cores);
  if (path == "/proc/cpuinfo") return CpuInfo(cpu);
  if (path == "/proc/self/status")
    return StatusFile(self.kernel(), self.process().leader());
  if (path == "/proc/thread-self/status")
    return StatusFile(self.kernel(), self.thread());
  if (path == "/sys/devices/system/node/node0/cpumap")
    return Mask(all, cpu.cores) + "\n";
  if (path == "/sys/devices/system/node/node0/cpulist" ||
      path == "/sys/devices/system/cpu/online" ||
      path == "/sys/devices/system/cpu/possible" ||
      path == "/sys/devices/system/cpu/present") {
    return List(all, cpu.cores) + "\n";
  }
  return std::nullopt;
}

}  // namespace rtshim
