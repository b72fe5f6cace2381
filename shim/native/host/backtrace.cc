
#define UNW_LOCAL_ONLY
#include "shim/native/host/backtrace.h"

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <libunwind.h>

#include <cstddef>

#include "base/host/call.h"
#include "shim/native/host/host.h"
#include "shim/native/host/symbols.h"

namespace rtshim::host {
namespace {

constexpr int kMostFrames = 2000;
constexpr size_t kMostLines = 24;

std::string FrameName(const char* address) {
  std::string name = SymbolAt(address);
  dl_find_object object{};
  if (!name.empty() ||
      _dl_find_object(const_cast<char*>(address), &object) != 0) {
    return name.empty() ? "?" : name;
  }
  Dl_info info{};
  dladdr(address, &info);
  return absl::StrCat(
      basename(info.dli_fname), "+0x",
      absl::Hex(address - static_cast<const char*>(object.dlfo_map_start)));
}

}  // namespace

std::vector<std::string> Backtrace(const Context& context) {
  const SavedFrame& saved = context.saved();
  unw_context_t start{};
  greg_t* registers = start.uc_mcontext.gregs;
  registers[REG_R15] = ToRegister(saved.r15);
  registers[REG_R14] = ToRegister(saved.r14);
  registers[REG_R13] = ToRegister(saved.r13);
  registers[REG_R12] = ToRegister(saved.r12);
  registers[REG_RBX] = ToRegister(saved.rbx);
  registers[REG_RBP] = ToRegister(saved.rbp);
  registers[REG_RIP] = ToRegister(saved.rip);
  registers[REG_RSP] = ToRegister(&saved + 1);
  unw_cursor_t cursor;
  std::vector<std::string> lines;
  if (unw_init_local(&cursor, &start) != 0) return lines;

  std::string previous;
  bool folded = false;
  for (int frame = 0; frame < kMostFrames && lines.size() < kMostLines &&
                      unw_step(&cursor) > 0;
       ++frame) {
    unw_word_t ip = 0;
    unw_get_reg(&cursor, UNW_REG_IP, &ip);
    // A return address may already belong to the next function.
    const char* address = FromRegister<const char*>(ToRegister(ip)) -
                          (unw_is_signal_frame(&cursor) > 0 ? 0 : 1);
    const std::string name = FrameName(address);
    if (InRuntimeCode(address + 1) &&
        (absl::StrContains(name, "rtshim") || name.back() == '>' ||
         absl::StrContains(name, "+0x"))) {
      continue;
    }
    if (name != previous) {
      lines.push_back(name);
      folded = false;
    } else if (!folded) {
      lines.back() += " (recursive)";
      folded = true;
    }
    previous = name;
  }
  return lines;
}

}  // namespace rtshim::host
