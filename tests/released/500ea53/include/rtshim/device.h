// Write a device of your own for rtshim.
//
//   class Doubler : public rtshim::plugin::Device {
//    public:
//     explicit Doubler(rtshim::plugin::Board& board) : board_(board) {}
//     uint64_t Read(uint64_t, int) override { return value_; }
//     void Write(uint64_t, int, uint64_t value) override {
//       value_ = 2 * value;
//       board_.WakeAfter(5 * rtshim::plugin::kMicrosecond, 0);
//     }
//     void Woken(int) override { board_.RaiseInterrupt(); }
//    private:
//     rtshim::plugin::Board& board_;
//     uint64_t value_ = 0;
//   };
//   RTSHIM_DEVICE(Doubler)
//
// Build it with the host's compiler: c++ -shared -fPIC. Calls come one at a
// time, in order of virtual time, and take none of it. The plug-in has its own
// copy of libc, so it may allocate, print and use files. It must not start
// threads.

#ifndef RTSHIM_DEVICE_H_
#define RTSHIM_DEVICE_H_

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>

namespace rtshim::plugin {

using Picoseconds = int64_t;
inline constexpr Picoseconds kNanosecond = 1000;
inline constexpr Picoseconds kMicrosecond = 1000 * kNanosecond;
inline constexpr Picoseconds kMillisecond = 1000 * kMicrosecond;

// What a device can ask of the simulator. It outlives the device.
class Board {
 public:
  virtual Picoseconds Now() const = 0;

  // The value of "KEY=VALUE" among the device's `parameters`, or `otherwise`.
  // A parameter that the constructor does not ask for is an error.
  virtual const char* Parameter(const char* key, const char* otherwise) = 0;

  // Optional, in the constructor. Registers that overlap are refused, and once
  // there is one, an access to no register is a bus error.
  virtual void DeclareRegister(const char* name, uint64_t offset,
                               uint64_t size) = 0;

  // Calls Woken(tag) after `delay`, in place of any earlier call for `tag`.
  virtual void WakeAfter(Picoseconds delay, int tag) = 0;
  virtual void CancelWake(int tag) = 0;

  // An edge; or with trigger = "level", the line stays high until it is
  // lowered.
  virtual void RaiseInterrupt() = 0;
  virtual void LowerInterrupt() = 0;

  // DMA over the device's bus. `data` must last until Transferred(tag, ok).
  virtual void ReadMemory(uint64_t address, void* data, size_t size,
                          int tag) = 0;
  virtual void WriteMemory(uint64_t address, const void* data, size_t size,
                           int tag) = 0;

  // Adds to a count in the report.
  virtual void Count(const char* name, int64_t amount) = 0;
  // Ends the run with this error, and does not return.
  virtual void Fail(const char* message) = 0;

 protected:
  ~Board() = default;
};

// It is made at the start of the run, and destroyed at the end.
class Device {
 public:
  virtual ~Device() = default;

  // An access of `size` bytes, at most 8. Longer ones come in pieces.
  virtual uint64_t Read(uint64_t offset, int size) = 0;
  virtual void Write(uint64_t offset, int size, uint64_t value) = 0;

  virtual void Woken(int /*tag*/) {}
  virtual void Transferred(int /*tag*/, bool /*ok*/) {}
};

namespace internal {

// Turns an exception that leaves the device into an error of the run.
template <typename Model>
class Guarded final : public Device {
 public:
  explicit Guarded(Board& board) : board_(board) {
    Try([&] { model_ = std::make_unique<Model>(board); });
  }

  uint64_t Read(uint64_t offset, int size) override {
    uint64_t value = 0;
    Try([&] { value = model_->Read(offset, size); });
    return value;
  }
  void Write(uint64_t offset, int size, uint64_t value) override {
    Try([&] { model_->Write(offset, size, value); });
  }
  void Woken(int tag) override {
    Try([&] { model_->Woken(tag); });
  }
  void Transferred(int tag, bool ok) override {
    Try([&] { model_->Transferred(tag, ok); });
  }

 private:
  template <typename Work>
  void Try(Work work) {
#ifdef __cpp_exceptions
    try {
      work();
    } catch (const std::exception& error) {
      board_.Fail(error.what());
    } catch (...) {
      board_.Fail("an exception was thrown");
    }
#else
    work();
#endif
  }

  Board& board_;
  std::unique_ptr<Device> model_;
};

}  // namespace internal
}  // namespace rtshim::plugin

// Exports `Model`, whose constructor takes the Board. The number in the symbol
// is the version of this interface.
#define RTSHIM_DEVICE(Model)                                        \
  extern "C" [[gnu::visibility("default")]] rtshim::plugin::Device* \
  rtshim_make_device_1(rtshim::plugin::Board& board) {              \
    return new rtshim::plugin::internal::Guarded<Model>(board);     \
  }

#endif  // RTSHIM_DEVICE_H_
