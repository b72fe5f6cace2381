// Takes every fetch, load and store of a single-threaded program under
// qemu-user through plain caches, and counts the misses:
//
//   qemu-aarch64 -plugin libcaches.so,out=FILE,l1i=B:W,l1d=B:W,l2=B:W PROGRAM
//
// B is a size in bytes and W the ways. All have 64-byte lines, LRU replacement,
// write-back and write allocation. It is the reference for hal/cache, and so
// shares no code with it.

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "tools/qemu_plugin/plugin_api.h"

namespace rtshim::qemu {
namespace {

constexpr uint64_t kLine = 64;

class Cache {
 public:
  bool Configure(std::string_view argument, std::string_view key, Cache* next) {
    if (!argument.starts_with(key)) return false;
    char* rest = nullptr;
    const uint64_t bytes =
        std::strtoull(&argument[key.size() - 1] + 1, &rest, 10);
    ways_ = *rest == ':' ? std::strtoull(rest + 1, nullptr, 10) : 0;
    if (ways_ == 0) return false;
    sets_.resize(bytes / kLine / ways_);
    next_ = next;
    return !sets_.empty();
  }

  void Access(uint64_t line, bool writes) {
    std::vector<Line>& set = sets_[line % sets_.size()];
    const auto found = std::ranges::find(set, line, &Line::number);
    if (found != set.end()) {
      std::rotate(set.begin(), found, found + 1);
    } else {
      ++misses_;
      if (next_ != nullptr) next_->Access(line, false);
      Insert(set, line);
    }
    set.front().dirty |= writes;
  }

  int64_t misses() const { return misses_; }

 private:
  struct Line {
    uint64_t number;
    bool dirty;
  };

  void Insert(std::vector<Line>& set, uint64_t line) {
    if (set.size() == ways_) {
      if (set.back().dirty && next_ != nullptr)
        next_->TakeBack(set.back().number);
      set.pop_back();
    }
    set.insert(set.begin(), {line, false});
  }

  // A write-back is neither a use nor a miss.
  void TakeBack(uint64_t line) {
    std::vector<Line>& set = sets_[line % sets_.size()];
    if (std::ranges::count(set, line, &Line::number) == 0) Insert(set, line);
  }

  std::vector<std::vector<Line>> sets_;  // The latest use first.
  uint64_t ways_ = 0;
  Cache* next_ = nullptr;
  int64_t misses_ = 0;
};

struct Caches {
  Cache l1i;
  Cache l1d;
  Cache l2;
  FILE* out = nullptr;
};

Caches* caches = nullptr;

void OnFetch(unsigned /*cpu*/, void* line) {
  caches->l1i.Access(reinterpret_cast<uint64_t>(line), false);
}

void OnAccess(unsigned /*cpu*/, MemoryInfo info, uint64_t address,
              void* /*context*/) {
  const uint64_t last = address + (1U << qemu_plugin_mem_size_shift(info)) - 1;
  for (uint64_t line = address / kLine; line <= last / kLine; ++line) {
    caches->l1d.Access(line, qemu_plugin_mem_is_store(info));
  }
}

void OnTranslation(PluginId /*id*/, Block* block) {
  uint64_t fetched = 0;
  for (size_t i = 0; i < qemu_plugin_tb_n_insns(block); ++i) {
    const Instruction* instruction = qemu_plugin_tb_get_insn(block, i);
    const uint64_t line = qemu_plugin_insn_vaddr(instruction) / kLine;
    if (line != fetched) {
      fetched = line;
      qemu_plugin_register_vcpu_insn_exec_cb(
          instruction, OnFetch, Registers::kUnused,
          reinterpret_cast<void*>(line));  // NOLINT(performance-no-int-to-ptr)
    }
    qemu_plugin_register_vcpu_mem_cb(instruction, OnAccess, Registers::kUnused,
                                     Direction::kBoth, nullptr);
  }
}

void OnExit(PluginId /*id*/, void* /*context*/) {
  std::fprintf(caches->out,
               "{\"format\": 1, \"l1i\": %ld, \"l1d\": %ld, \"l2\": %ld}\n",
               caches->l1i.misses(), caches->l1d.misses(), caches->l2.misses());
  std::fclose(caches->out);
}

}  // namespace

extern "C" {

extern const int qemu_plugin_version = kApiVersion;

int qemu_plugin_install(PluginId id, const void* /*info*/, int argc,
                        char** argv) {
  constexpr std::string_view kOut = "out=";
  caches = new Caches();
  if (argc == 4 && std::string_view(argv[0]).starts_with(kOut) &&
      caches->l1i.Configure(argv[1], "l1i=", &caches->l2) &&
      caches->l1d.Configure(argv[2], "l1d=", &caches->l2) &&
      caches->l2.Configure(argv[3], "l2=", nullptr)) {
    caches->out = std::fopen(argv[0] + kOut.size(), "we");
  }
  if (caches->out == nullptr) {
    std::fputs(
        "libcaches.so: give "
        "out=FILE,l1i=BYTES:WAYS,l1d=BYTES:WAYS,l2=BYTES:WAYS\n",
        stderr);
    return 1;
  }
  qemu_plugin_register_vcpu_tb_trans_cb(id, OnTranslation);
  qemu_plugin_register_atexit_cb(id, OnExit, nullptr);
  return 0;
}

}  // extern "C"

}  // namespace rtshim::qemu
