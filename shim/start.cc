// The start of a simulation. librtshim.so is initialised before every other
// library, libc included, so all of the program runs in virtual time.

#include <dlfcn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdint>

#include "annotate/abi/abi.h"
#include "shim/native/costs/program_costs.h"
#include "shim/simulation/platform.h"
#include "shim/native/host/context.h"
#include "shim/native/host/host.h"
#include "shim/observe/report/report.h"
#include "shim/native/call.h"
#include "shim/simulation/diagnosis.h"
#include "shim/simulation/ending.h"
#include "shim/native/parallel/parallel_executor.h"
#include "shim/native/host_memory.h"
#include "shim/native/host_signals.h"
#include "shim/simulation/rules.h"
#include "shim/native/watchdog.h"
#include "shim/restart.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/processes.h"

namespace rtshim {
namespace {

constinit Worker first_worker;

// The word that libc has asked the host to clear when the first thread exits.
// It holds the tid, shortly after the fixed header of libc's thread descriptor.
uint32_t* FindTidWord(uintptr_t descriptor, uint32_t tid) {
  constexpr int kHeaderSize = 0x2c0;
  auto* words =
      host::FromRegister<uint32_t*>(host::ToRegister(descriptor) + kHeaderSize);
  for (int i = 0; i < 64; ++i) {
    if (words[i] == tid) return &words[i];
  }
  Fail("this C library is not supported; rtshim needs glibc 2.35 or later");
}

Thread& AdoptMainThread(Process& process, const void* stack_top) {
  Thread& main = process.NewThread(host::ReadFsBase());
  process.leader = &main;
  process.errno_offset =
      host::ToRegister(&errno) - host::ToRegister(main.fs_base);
  main.tid = process.pid;
  main.clear_tid = FindTidWord(main.fs_base, process.pid);
  size_t size = 0;
  host::Call(SYS_get_robust_list, 0, &main.robust_list, &size);
  rlimit stack{};
  host::Call(SYS_getrlimit, RLIMIT_STACK, &stack);
  if (stack.rlim_cur != RLIM_INFINITY) {
    main.stack_bottom = host::ToRegister(stack_top) - stack.rlim_cur;
  }
  std::array<char, kLongestThreadName + 1> name{};
  host::Call(SYS_prctl, PR_GET_NAME, name.data());
  main.name = name.data();
  main.timer_slack = process.target.os.timer_slack;
  main.request.affinity = CoreSet::FirstN(process.target.cpu.cores);
  return main;
}

// Replaced functions may be called from here on, and pass the call to libc.
[[gnu::constructor(101)]] void MakeWorker() {
  host::WriteGsBase(&first_worker);
}

void Start(int /*count*/, char** arguments, char** environment) {
  if (environ != nullptr &&
      !host::InRuntimeCode(dlsym(RTLD_DEFAULT, "pthread_create"))) {
    Fail(
        "a library that was built for rtshim was loaded into a program that "
        "is not simulated; start the program with `rtshim run`");
  }
  environ = environment;
  RestartIfNeeded(arguments);

  const char* built_for = __rtshim_built_for;
  the_process =
      new Process(OptionsFromEnvironment(built_for), built_for != nullptr);
  Process& process = *the_process;
  process.owner = IsOwner();
  Thread& main = AdoptMainThread(process, static_cast<void*>(arguments));
  first_worker.thread = &main;
  first_worker.fs_base = main.fs_base;

  KeepStandardError();
  the_program_costs = new ProgramCosts();
  NoteArguments(arguments);
  if (built_for != nullptr) process.meter.Admit(built_for);
  process.flights = Flights::ForTarget();
  PrepareReport(arguments);
  WatchForInversions();
  AdoptHostSignals();
  RestoreAfterExec(main);
  ApplyRequest(main);
  process.kernel.Start(main);
  Platform::Start();
  Await(main);
  TrapSystemCalls();
  StartWatchdog();
  Leave(main);
}

// After the constructors of the runtime's own libraries, whose priority is
// 65536 by default.
[[gnu::used, gnu::section(".init_array.70000")]] constexpr auto* kStart = Start;

}  // namespace
}  // namespace rtshim
