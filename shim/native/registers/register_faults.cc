
#include "shim/native/registers/register_faults.h"

#include <absl/strings/str_format.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <utility>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "base/pages.h"
#include "shim/native/fault_delivery.h"
#include "shim/native/native_executor.h"
#include "shim/native/registers/instruction.h"
#include "shim/native/registers/polling.h"
#include "shim/simulation/diagnosis.h"

namespace rtshim {
namespace {

using Form = Instruction::Form;
using enum Direction;

constexpr std::array kRegisters = {
    REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP, REG_RSI, REG_RDI,
    REG_R8,  REG_R9,  REG_R10, REG_R11, REG_R12, REG_R13, REG_R14, REG_R15};
constexpr uint8_t kHalt = 0xf4;
constexpr greg_t kBackwardsFlag = 0x400;
constexpr greg_t kWriteFault = 2;
constexpr int64_t kLongestAccess = 64;

// The instruction that is running as a copy. The operand has a page of its
// own, since the host would take a write beside code for a change of it.
struct Rerun {
  alignas(kPage) std::array<uint8_t, kPage> code;
  std::array<char, kLongestAccess> operand;
  const uint8_t* halt;
  Instruction instruction;
  RegisterPlace place;
  greg_t original;
  int64_t address;
  Duration read_delay;
  PollSkipper polls;
};
// Made at the first access. Only the handlers of faults look here.
constinit Rerun* the_rerun = nullptr;

// The access does not happen, and the thread gets a signal instead.
void Refuse(NativeThread& self, ucontext_t& frame, int number,
            int64_t address) {
  if (!self.signals().CatchesFault(self.thread(), number)) {
    Diagnosis(self.simulation())
        .EndByFault({number, static_cast<Address>(address)});
  }
  siginfo_t info =
      ToSiginfo({.number = number,
                 .code = number == SIGBUS ? BUS_ADRERR : int{SEGV_ACCERR}});
  info.si_addr = host::FromRegister<void*>(address);
  RunFaultHandler(self, FromSiginfo(info), frame);
}

void BusError(NativeThread& self, ucontext_t& frame, RegisterPlace place,
              int64_t address) {
  self.simulation().Warn(
      place.device != nullptr
          ? absl::StrFormat("bus error: the device '%s' has no register "
                            "at offset 0x%x",
                            place.device->settings().name, place.offset)
          : absl::StrFormat("bus error: no device has the address 0x%x",
                            place.offset));
  Refuse(self, frame, SIGBUS, address);
}

// Nothing if the access is refused, which has then been seen to.
std::optional<RegisterPlace> Resolve(NativeThread& self, ucontext_t& frame,
                                     int64_t address, int64_t size,
                                     bool writes) {
  const RegisterMapping* mapping = self.guest().register_mappings().At(address);
  if (mapping == nullptr ||
      (mapping->protection & (writes ? PROT_WRITE : ~0)) == 0) {
    Refuse(self, frame, SIGSEGV, address);
    return std::nullopt;
  }
  Board* board = self.simulation().platform()->BoardToUse();
  if (board == nullptr) {
    Refuse(self, frame, SIGBUS, address);
    return std::nullopt;
  }
  const RegisterPlace place = Locate(
      *board, mapping->device, mapping->offset + address - mapping->begin);
  if (place.Holds(size)) return place;
  BusError(self, frame, place, address);
  return std::nullopt;
}

// For registers or for plain memory. False if it is refused.
bool Move(NativeThread& self, ucontext_t& frame, Direction direction,
          int64_t address, std::span<char> data) {
  if (self.guest().register_mappings().At(address) == nullptr &&
      self.simulation().platform()->CopyProgramMemory(direction, address,
                                                      data)) {
    return true;
  }
  const auto place =
      Resolve(self, frame, address, std::ssize(data), direction == kWrite);
  if (!place) return false;
  if (Access(self, *place, direction, data)) return true;
  BusError(self, frame, *place, address);
  return false;
}

void MoveString(NativeThread& self, ucontext_t& frame,
                const Instruction& string) {
  greg_t* const r = frame.uc_mcontext.gregs;
  const bool copies = string.form == Form::kCopyString;
  const bool backwards = (r[REG_EFL] & kBackwardsFlag) != 0;
  for (uint64_t left = string.repeated ? r[REG_RCX] : 1; left > 0;) {
    int64_t room =
        std::min<int64_t>(kLongestAccess, kPage - r[REG_RDI] % kPage);
    if (copies) room = std::min<int64_t>(room, kPage - r[REG_RSI] % kPage);
    const int64_t count =
        backwards ? 1 : std::clamp<uint64_t>(room / string.size, 1, left);
    std::array<char, kLongestAccess> buffer{};
    const std::span data = std::span(buffer).first(count * string.size);
    for (int64_t i = 0; !copies && i < count; ++i) {
      std::memcpy(&data[i * string.size], &r[REG_RAX], string.size);
    }
    if ((copies && !Move(self, frame, kRead, r[REG_RSI], data)) ||
        !Move(self, frame, kWrite, r[REG_RDI], data)) {
      return;
    }
    const int64_t step = backwards ? -std::ssize(data) : std::ssize(data);
    r[REG_RDI] += step;
    if (copies) r[REG_RSI] += step;
    if (string.repeated) r[REG_RCX] -= count;
    left -= count;
  }
  r[REG_RIP] += string.length;
}

void BeginRerun(Rerun& rerun, ucontext_t& frame,
                const Instruction& instruction) {
  greg_t& rip = frame.uc_mcontext.gregs[REG_RIP];
  uint8_t* end = Redirect(instruction, host::FromRegister<const uint8_t*>(rip),
                          rerun.operand.data(), rerun.code.data());
  *end = kHalt;
  rerun.halt = end;
  rerun.instruction = instruction;
  rerun.original = std::exchange(rip, host::ToRegister(rerun.code.data()));
}

void FinishRerun(int /*number*/, siginfo_t* /*info*/, void* context) {
  Worker& worker = Worker::Current();
  worker.set_in_program(false);
  NativeThread& self = *worker.thread;
  const Rerun& rerun = *the_rerun;
  auto& frame = *static_cast<ucontext_t*>(context);
  // Another thread may need the buffer while this one waits for the device.
  std::array operand = rerun.operand;
  const Instruction instruction = rerun.instruction;
  const RegisterPlace place = rerun.place;
  const int64_t address = rerun.address;
  std::optional<Duration> delay = rerun.read_delay;
  frame.uc_mcontext.gregs[REG_RIP] = rerun.original;
  if (instruction.writes) {
    // Shared memory counts the read among what the write has to wait for.
    if (place.device->settings().type != DeviceType::kSharedMemory) {
      self.PayOnReturn(*delay);
    }
    delay = Transact(self, place, kWrite,
                     std::span(operand).first(instruction.size));
  }
  if (delay) {
    self.PayOnReturn(*delay);
    frame.uc_mcontext.gregs[REG_RIP] += instruction.length;
  } else {
    BusError(self, frame, place, address);
  }
  worker.executor->Leave(self);
}

// True if the instruction is complete or refused, and false if its copy is to
// run.
bool Perform(NativeThread& self, Rerun& rerun, ucontext_t& frame,
             const Instruction& instruction, int64_t address, bool has_spun) {
  greg_t* const r = frame.uc_mcontext.gregs;
  const auto place =
      Resolve(self, frame, address, instruction.size, instruction.writes);
  if (!place) return true;
  greg_t& reg = r[kRegisters[instruction.reg]];
  std::array<char, kLongestAccess> buffer{};
  const std::span data = std::span(buffer).first(instruction.size);
  const bool general = instruction.form == Form::kGeneral;
  CrossBus(self, *place->device,
           instruction.size * (instruction.reads + instruction.writes));
  std::optional<Duration> delay = Duration();
  if (instruction.reads) {
    delay = Transact(self, *place, kRead, data);
  } else if (!general) {
    const int64_t value =
        instruction.form == Form::kStore ? reg : instruction.immediate;
    std::memcpy(data.data(), &value, data.size());
    delay = Transact(self, *place, kWrite, data);
  }
  if (!delay) {
    BusError(self, frame, *place, address);
    return true;
  }
  if (!instruction.writes) {
    rerun.polls.NoteRead(self, has_spun, r[REG_RIP], *place, instruction.size);
    self.NotePoll();
  }
  if (general) {
    rerun.operand = buffer;
    rerun.place = *place;
    rerun.address = address;
    rerun.read_delay = *delay;
    BeginRerun(rerun, frame, instruction);
    return false;
  }
  if (instruction.reads) std::memcpy(&reg, buffer.data(), sizeof(reg));
  self.PayOnReturn(*delay);
  r[REG_RIP] += instruction.length;
  return true;
}

void BeginAccess(int /*number*/, siginfo_t* info, void* context) {
  Worker& worker = Worker::Current();
  worker.host_start_ns += worker.executor->trap_ns();
  const bool has_spun = worker.thread->HasSpun();
  NativeThread& self = worker.executor->Enter();
  if (the_rerun == nullptr) {
    the_rerun = new (host::MapMemory(sizeof(Rerun))) Rerun();
    host::Call(SYS_mprotect, the_rerun, kPage,
               PROT_READ | PROT_WRITE | PROT_EXEC);
  }
  auto& frame = *static_cast<ucontext_t*>(context);
  const auto* code =
      host::FromRegister<const uint8_t*>(frame.uc_mcontext.gregs[REG_RIP]);
  const std::optional<Instruction> instruction = DecodeInstruction(code);
  if (!instruction) {
    self.simulation().Fail(absl::StrFormat(
        "the host instruction %02x %02x %02x at %p cannot %s a device's "
        "registers; use a volatile pointer to an integer",
        code[0], code[1], code[2], code,
        (frame.uc_mcontext.gregs[REG_ERR] & kWriteFault) != 0 ? "write"
                                                              : "read"));
  }
  if (instruction->form >= Form::kCopyString) {
    MoveString(self, frame, *instruction);
  } else if (!Perform(self, *the_rerun, frame, *instruction,
                      host::ToRegister(info->si_addr), has_spun)) {
    return;
  }
  worker.executor->Leave(self);
}

}  // namespace

SignalHandler RegisterFaultHandler(const Worker& worker, const siginfo_t& fault,
                                   const ucontext_t& frame) {
  const greg_t rip = frame.uc_mcontext.gregs[REG_RIP];
  if (the_rerun != nullptr && rip == host::ToRegister(the_rerun->halt)) {
    return FinishRerun;
  }
  const RegisterMappings& mappings = worker.thread->guest().register_mappings();
  const bool is_access =
      worker.in_program() &&
      mappings.At(host::ToRegister(fault.si_addr)) != nullptr &&
      mappings.At(rip) == nullptr;
  return is_access ? BeginAccess : nullptr;
}

}  // namespace rtshim
