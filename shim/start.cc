// The start of a simulation. librtshim.so is initialised before every other
// library, libc included, so all of the program runs in virtual time.

#include <dlfcn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <utility>

#include "base/host/call.h"
#include "shim/linux/exec.h"
#include "shim/native/faults.h"
#include "shim/native/host/host.h"
#include "shim/native/native_executor.h"
#include "shim/native/traps.h"
#include "shim/native/watchdog.h"
#include "shim/observe/report/report.h"
#include "shim/posix/libc_layout.h"
#include "shim/restart.h"
#include "shim/simulation/diagnosis.h"

namespace rtshim {
namespace {

constinit Worker first_worker;

// What the host knows of the thread that it has started the process with.
void DescribeMainThread(NativeThread& main, const void* stack_top) {
  Thread& thread = main.thread();
  thread.clear_tid =
      reinterpret_cast<Address>(FindTidWord(main.fs_base, thread.tid));
  if (thread.clear_tid == 0) {
    FailAtStart(
        "this C library is not supported; rtshim needs glibc 2.35 or later");
  }
  size_t size = 0;
  host::Call(SYS_get_robust_list, 0, &thread.robust_list, &size);
  rlimit stack{};
  host::Call(SYS_getrlimit, RLIMIT_STACK, &stack);
  if (stack.rlim_cur != RLIM_INFINITY) {
    main.stack_bottom = host::ToRegister(stack_top) - stack.rlim_cur;
  }
  std::array<char, kLongestThreadName + 1> name{};
  host::Call(SYS_prctl, PR_GET_NAME, name.data());
  thread.name = name.data();
}

// Everything that a run has, from the top. It is never destroyed.
struct Runtime {
  Runtime(Options options, char** arguments, const char* built_for)
      : simulation(std::move(options), executor, built_for != nullptr),
        guest(simulation, executor.abi()),
        main(executor.Adopt(guest, first_worker, arguments, built_for)),
        reporter(simulation, arguments),
        diagnosis(simulation) {}

  NativeExecutor executor;
  Simulation simulation;
  Guest guest;
  NativeThread& main;
  Reporter reporter;
  Diagnosis diagnosis;
};

// Replaced functions may be called from here on, and pass the call to libc.
// This comes before the constructors of libstdc++, whose priority is 90.
void MakeWorker() { host::WriteGsBase(&first_worker); }
[[gnu::used, gnu::section(".init_array.00080")]] constexpr auto* kMakeWorker =
    MakeWorker;

void Start(int /*count*/, char** arguments, char** environment) {
  if (environ != nullptr &&
      !host::InRuntimeCode(dlsym(RTLD_DEFAULT, "pthread_create"))) {
    FailAtStart(
        "a library that was built for rtshim was loaded into a program that "
        "is not simulated; start the program with `rtshim run`");
  }
  environ = environment;
  RestartIfNeeded(arguments);

  if (const Status libc = CheckLibcLayout(); !libc.ok())
    FailAtStart(libc.message());
  StatusOr<Options> options = OptionsFromEnvironment(__rtshim_built_for);
  if (!options.ok()) FailAtStart(options.status().message());
  options->is_owner = IsOwner();
  options->lists_tests = ListsTests(arguments);

  auto& [executor, simulation, guest, main, reporter, diagnosis] =
      *new Runtime(*std::move(options), arguments, __rtshim_built_for);
  DescribeMainThread(main, static_cast<void*>(arguments));
  simulation.kernel().AddObserver(diagnosis);
  AdoptHostSignals(simulation.process());
  RestoreAfterExec(simulation);
  simulation.Start();
  main.AwaitTurn();

  HandleTraps();
  executor.Supervise(PrepareWatchdog(simulation.meter()));
  if (simulation.meter().charges_host_time())
    executor.set_trap_ns(MeasureTrap());
  executor.Leave(main);
}

// After the constructors of the runtime's own libraries, whose priority is
// 65536 by default.
[[gnu::used, gnu::section(".init_array.70000")]] constexpr auto* kStart = Start;

}  // namespace
}  // namespace rtshim
