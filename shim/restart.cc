
#include "shim/restart.h"

#include <absl/strings/match.h>
#include <dlfcn.h>
#include <sys/auxv.h>
#include <sys/personality.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <map>
#include <string>
#include <vector>

#include "base/host/call.h"
#include "base/host/environment.h"
#include "base/host/process.h"

extern "C" [[gnu::weak]] int omp_get_max_threads();

namespace rtshim {
namespace {

constexpr char kOwner[] = "RTSHIM_OWNER";

std::string OwnPid() { return std::to_string(host::ProcessId()); }

void Preload(std::map<std::string, std::string>& changes) {
  Dl_info library{};
  dladdr(kOwner, &library);
  const std::string path = library.dli_fname;
  const std::string old = host::Environment("LD_PRELOAD");
  // The loader would split such a path.
  if (path.find_first_of(" :") != std::string::npos ||
      absl::StrContains(old, "librtshim.so")) {
    return;
  }
  changes["LD_PRELOAD"] = old.empty() ? path : path + ":" + old;
}

// The path that was executed gives the process its name, unless it is a script.
std::string OwnPath() {
  std::array<char, PATH_MAX> path{};
  host::Call(SYS_readlink, "/proc/self/exe", path.data(), path.size() - 1);
  return path.data();
}

}  // namespace

bool IsOwner() {
  const std::string owner = host::Environment(kOwner);
  return owner.empty() || owner == OwnPid();
}

void RestartIfNeeded(char** arguments) {
  std::map<std::string, std::string> changes;
  if (host::Environment(kOwner).empty()) {
    changes[kOwner] = OwnPid();
    Preload(changes);
  }
  // OpenMP's busy waits have no annotation, so they would not end on time.
  if (omp_get_max_threads != nullptr &&
      host::Environment("OMP_WAIT_POLICY").empty()) {
    changes["OMP_WAIT_POLICY"] = "passive";
  }
  // Without a base, the loader itself was executed, and has used up arguments.
  if (changes.empty() || getauxval(AT_BASE) == 0 || getauxval(AT_SECURE) != 0) {
    return;
  }
  std::vector<const char*> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    if (!changes.contains(text.substr(0, text.find('=')))) {
      environment.push_back(*entry);
    }
  }
  for (auto& [name, value] : changes) {
    environment.push_back(value.insert(0, name + "=").c_str());
  }
  environment.push_back(nullptr);
  host::Call(SYS_personality,
             host::Call(SYS_personality, 0xFFFFFFFF) | ADDR_NO_RANDOMIZE);
  host::Call(SYS_execve, OwnPath().c_str(), arguments, environment.data());
}

}  // namespace rtshim
