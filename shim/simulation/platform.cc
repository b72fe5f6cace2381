
#include "shim/simulation/platform.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cstring>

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

void Platform::Connect() {
  Board& board = board_.emplace(target_, kernel_.events(), *this);
  chain_.emplace(kernel_, board.around(), board.interrupts(),
                 static_cast<InterruptListener&>(*this));
  for (InterruptId id = 0; id < board.interrupts().gic().size(); ++id) {
    interrupts_.emplace_back(process_, board.interrupts(), id,
                             settings().interrupts[id]);
  }
  kernel_.set_gate(board.port());
  usable_ = true;
  meter_.ForgetHostTime();
}

void Platform::Disconnect() {
  if (!std::exchange(usable_, false)) return;
  board_->around().timeline.Stop();
  kernel_.set_gate(nullptr);
}

std::string Platform::InterruptPath(InterruptId id) const {
  const std::string& file = settings().interrupts[id].file;
  return file.empty() ? absl::StrCat("/dev/uio", id) : file;
}

// The lowest key that is free, so that a file which is opened again keeps its
// name in the timeline.
void Platform::Add(HardwareFile& file) {
  uint64_t number = 0;
  do {
    file.key_ = WaitKey(WaitKey::kDeviceFiles, number++);
  } while (std::ranges::count(files_, file.key_, &HardwareFile::key) != 0);
  files_.push_back(&file);
}

Board* Platform::BoardToUse() {
  if (!usable_) {
    Warn(
        "a child process cannot use the target's devices; use them from the "
        "process that was started, or from a thread of it");
  }
  return board();
}

Status Platform::Finish(const Ending& ending) {
  if (!usable_) return OkStatus();
  if (Port* port = board_->port()) backplane_ = port->Leave(FailureOf(ending));
  for (const InterruptEnd& interrupt : interrupts_) interrupt.WarnIfUnheard();
  for (InterruptId id = 0; id < std::ssize(interrupts_); ++id) {
    if (const Task* task = chain_->TaskOf(id)) {
      board_->interrupts().probe(id).count("task_cpu_time_ns") =
          task->statistics.cpu_time.nanos();
    }
  }
  return board_->Finish();
}

void Platform::Deliver(InterruptId id, Time raised_at, CoreId from) {
  if (!usable_) return;
  interrupts_[id].Deliver(raised_at, from);
  for (HardwareFile* file : files_) {
    if (file->interrupt() == id) file->Changed(from);
  }
}

void Platform::StreamChanged(const DeviceSettings& device) {
  for (HardwareFile* file : files_) {
    if (file->device() != nullptr && &file->device()->settings() == &device)
      file->Changed(kNoCore);
  }
}

bool Platform::RunsInVain() {
  if (!board_ ||
      kernel_.events().size() > board_->around().timeline.pending()) {
    return false;
  }
  return std::ranges::none_of(files_,
                              [&](const HardwareFile* file) {
                                return CanCome(*file) && file->HasWaiters();
                              }) &&
         std::ranges::none_of(interrupts_,
                              &InterruptEnd::SignalCouldWakeThread);
}

std::string Platform::DescribeWait(WaitKey object) {
  const auto file = std::ranges::find(files_, object, &HardwareFile::key);
  if (file == files_.end()) return "";
  if (CanCome(**file)) return (*file)->path();
  return absl::StrCat((*file)->path(),
                      ", whose interrupt is masked; write 1 to ",
                      InterruptPath((*file)->interrupt()), " before each wait");
}

bool Platform::CopyProgramMemory(Direction direction, uint64_t address,
                                 std::span<char> data) {
  spins_.NoteWrite();
  const GuestMemory& memory = executor_.memory();
  if (direction == Direction::kRead) {
    if (!memory.CanRead(address, data.size())) return false;
    std::ranges::copy(memory.Bytes(address, data.size()), data.begin());
  } else {
    if (!memory.CanWrite(address, data.size())) return false;
    std::ranges::copy(data, memory.At(address));
  }
  return true;
}

}  // namespace rtshim
