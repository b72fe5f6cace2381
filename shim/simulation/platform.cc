#include "shim/simulation/platform.h"

#include <absl/strings/str_cat.h>
#include <sys/uio.h>

#include <algorithm>
#include <cstring>

#include "shim/linux/devices/device_calls.h"
#include "shim/linux/devices/device_file.h"
#include "shim/native/registers/register_faults.h"
#include "shim/native/host/context.h"
#include "shim/simulation/process.h"
#include "shim/native/service_stack.h"
#include "shim/linux/processes.h"

namespace rtshim {
namespace {

// What the other members of a backplane are told. Empty if they can go on.
std::string FailureOf(const Ending& ending) {
  switch (ending.cause) {
    case Ending::Cause::kSignal: {
      const char* name = sigabbrev_np(ending.status);
      return name != nullptr ? absl::StrCat("was ended by SIG", name)
                             : "was ended by a signal";
    }
    case Ending::Cause::kError:
      return "ended with an error";
    default:
      return "";
  }
}

}  // namespace

Platform* Platform::Get() { return static_cast<Platform*>(the_hardware); }

void Platform::Start() {
  Process& process = TheProcess();
  if (process.target.hardware.empty()) return;
  the_hardware = new Platform();
  if (process.owner) Get()->Connect();
}

void Platform::Connect() {
  Kernel& kernel = TheKernel();
  Board& board = board_.emplace(TheProcess().target, kernel.events(), *this);
  chain_.emplace(kernel, board.around(), board.interrupts(),
                 static_cast<InterruptListener&>(*this));
  for (InterruptId id = 0; id < board.interrupts().gic().size(); ++id) {
    interrupts_.emplace_back(board, id);
  }
  kernel.set_gate(board.port());
  usable_ = true;
  TheProcess().meter.ForgetHostTime();
  AtFork([] {
    Get()->usable_ = false;
    Get()->board_->around().timeline.Stop();
    TheKernel().set_gate(nullptr);
  });
}

Board* Platform::BoardToUse() {
  if (!usable_) {
    WarnOnce(
        "a child process cannot use the target's devices; use them from the "
        "process that was started, or from a thread of it");
  }
  return board();
}

bool Platform::Finish(const Ending& ending) {
  if (!usable_) return true;
  if (Port* port = board_->port()) backplane_ = port->Leave(FailureOf(ending));
  for (const InterruptEnd& interrupt : interrupts_) interrupt.WarnIfUnheard();
  for (InterruptId id = 0; id < std::ssize(interrupts_); ++id) {
    if (const Task* task = chain_->TaskOf(id)) {
      board_->interrupts().probe(id).count("task_cpu_time_ns") =
          task->statistics.cpu_time.nanos();
    }
  }
  const Status status = board_->Finish();
  if (!status.ok()) Print(absl::StrCat("rtshim: ", status.message(), "\n"));
  return status.ok();
}

void Platform::Deliver(InterruptId id, Time raised_at, CoreId from) {
  if (!usable_) return;
  interrupts_[id].Deliver(raised_at, from);
  for (DeviceFile* file : files_) {
    if (file->interrupt() == id) file->Changed(from);
  }
}

void Platform::StreamChanged(const DeviceSettings& device) {
  for (DeviceFile* file : files_) {
    if (file->device() != nullptr && &file->device()->settings() == &device)
      file->Changed(kNoCore);
  }
}

std::optional<int64_t> Platform::Intercept(Thread& self) {
  return InterceptDeviceCall(self);
}

SignalHandler Platform::HandlerFor(const siginfo_t& fault,
                                   const ucontext_t& frame) {
  return RegisterFaultHandler(fault, frame);
}

bool Platform::RunsInVain() {
  if (!board_ ||
      TheKernel().events().size() > board_->around().timeline.pending()) {
    return false;
  }
  return std::ranges::none_of(files_, &DeviceFile::CouldWakeThread) &&
         std::ranges::none_of(interrupts_,
                              &InterruptEnd::SignalCouldWakeThread);
}

std::string Platform::DescribeWait(const void* object) {
  const auto file = std::ranges::find(files_, object);
  if (file == files_.end()) return "";
  const InterruptId id = (*file)->interrupt();
  if (id < 0 || interrupts_[id].CanCome()) return (*file)->path();
  return absl::StrCat((*file)->path(),
                      ", whose interrupt is masked; write 1 to ",
                      InterruptPath(id), " before each wait");
}

// Through the host, which checks the address.
bool Platform::CopyProgramMemory(Direction direction, uint64_t address,
                                 std::span<char> data) {
  const iovec here{data.data(), data.size()};
  const iovec there{host::FromRegister<void*>(host::ToRegister(address)),
                    data.size()};
  ++TheProcess().epoch;
  return host::Call(direction == Direction::kRead ? SYS_process_vm_readv
                                                  : SYS_process_vm_writev,
                    TheProcess().pid, &here, 1, &there, 1,
                    0) == std::ssize(data);
}

// Always with the first thread's TLS, which outlives that thread.
void Platform::RunForeign(absl::FunctionRef<void()> work) {
  RunOnServiceStack([&] {
    Worker& worker = Worker::Current();
    const uintptr_t first = TheProcess().threads.front().fs_base;
    const uintptr_t own = worker.fs_base;
    if (own != first) host::WriteFsBase(worker.fs_base = first);
    work();
    if (own != first) host::WriteFsBase(worker.fs_base = own);
  });
}

void Platform::Warn(const std::string& message) { WarnOnce(message); }

void Platform::LimitStretches(Duration length) { longest_stretch_ = length; }

int64_t Platform::HostNanos() { return host::MonotonicNanos(); }

bool Platform::Attend() {
  if (!Outside::wants_attention()) return false;
  TheProcess().outside.Attend();
  return true;
}

void Platform::Fail(const std::string& message) { rtshim::Fail(message); }

}  // namespace rtshim
