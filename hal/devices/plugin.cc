// A device from a shared library, written against include/rtshim/device.h.
//
// Its code runs while the program's threads are suspended anywhere, perhaps
// inside malloc or stdio. So plug-ins are loaded into a link namespace of their
// own, with a second libc whose locks the program cannot hold.

#include <absl/strings/str_format.h>
#include <dlfcn.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <cstring>
#include <map>
#include <string>
#include <vector>

#include "hal/devices/catalogue.h"
#include "hal/include/rtshim/device.h"

namespace rtshim {
namespace {

class Plugin final : public Device, private plugin::Board {
 public:
  Plugin(const DeviceSettings& settings, Wiring& wiring)
      : Device(settings, wiring), asked_(settings.parameters.size()) {
    static Lmid_t space = LM_ID_NEWLM;
    library_ = dlmopen(space, settings.library.c_str(), RTLD_NOW);
    if (library_ == nullptr) Fail(dlerror());
    dlinfo(library_, RTLD_DI_LMID, &space);
    const auto make =
        Find<plugin::Device*(plugin::Board&)>("rtshim_make_device_1");
    if (make == nullptr) {
      Complain(settings.library +
               " exports no device; end its source with RTSHIM_DEVICE(Class)");
    }
    use_locale_ = Find<decltype(uselocale)>("uselocale");
    Call([&] { model_ = make(*this); });
    const auto unused = std::ranges::find(asked_, false);
    if (unused != asked_.end()) {
      Complain("it has no use for the parameter '" +
               settings.parameters[unused - asked_.begin()] + "'");
    }
  }

  Status Finish() override {
    // A run that ends within a call leaves the model in no state to be called.
    if (!in_call_) Call([&] { delete std::exchange(model_, nullptr); });
    if (const auto flush = Find<int(FILE*)>("fflush")) flush(nullptr);
    return OkStatus();
  }

 private:
  struct Register {
    std::string name;
    uint64_t begin;
    uint64_t end;
  };

  template <typename Function>
  Function* Find(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(library_, name));
  }

  void Call(absl::FunctionRef<void()> work) {
    in_call_ = true;
    wiring_.host().RunForeign([&] {
      // The second libc has not set up this thread's character tables.
      if (use_locale_ != nullptr) use_locale_(LC_GLOBAL_LOCALE);
      work();
    });
    in_call_ = false;
  }

  void Complain(const std::string& message) const {
    around_.fail("the plug-in of the device '" + settings_.name +
                 "': " + message);
  }

  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    for (size_t moved = 0; moved < transaction.data.size(); moved += 8) {
      const uint64_t offset = transaction.offset + moved;
      const auto size = static_cast<int>(
          std::min<size_t>(transaction.data.size() - moved, 8));
      transaction.failed =
          !registers_.empty() &&
          std::ranges::none_of(registers_, [&](const Register& known) {
            return known.begin <= offset && offset < known.end;
          });
      if (transaction.failed) break;
      uint64_t value = 0;
      if (transaction.direction == Direction::kRead) {
        Call([&] { value = model_->Read(offset, size); });
        std::memcpy(&transaction.data[moved], &value, size);
      } else {
        std::memcpy(&value, &transaction.data[moved], size);
        Call([&] { model_->Write(offset, size, value); });
      }
    }
    done();
  }

  plugin::Picoseconds Now() const override {
    return around_.now().since_start().picos();
  }

  const char* Parameter(const char* key, const char* otherwise) override {
    const std::string start = std::string(key) + "=";
    for (size_t i = 0; i < asked_.size(); ++i) {
      if (!settings_.parameters[i].starts_with(start)) continue;
      asked_[i] = true;
      return settings_.parameters[i].c_str() + start.size();
    }
    return otherwise;
  }

  void DeclareRegister(const char* name, uint64_t offset,
                       uint64_t size) override {
    const auto extent = static_cast<uint64_t>(settings_.size);
    if (size > extent || offset > extent - size) {
      Complain(absl::StrFormat(
          "the register %s at 0x%x lies beyond the device's size of 0x%x", name,
          offset, extent));
    }
    for (const Register& other : registers_) {
      if (offset >= other.end || other.begin >= offset + size) continue;
      Complain(absl::StrFormat("the register %s at 0x%x overlaps %s at 0x%x",
                               name, offset, other.name, other.begin));
    }
    registers_.push_back({name, offset, offset + size});
  }

  void WakeAfter(plugin::Picoseconds delay, int tag) override {
    const auto wake = [this, tag] { Call([&] { model_->Woken(tag); }); };
    alarms_.try_emplace(tag, around_.timeline, wake)
        .first->second.Set(around_.now() + Duration::Picos(delay));
  }

  void CancelWake(int tag) override {
    const auto found = alarms_.find(tag);
    if (found != alarms_.end()) found->second.Cancel();
  }

  void RaiseInterrupt() override {
    if (!interrupt_.connected()) {
      Complain("it raises an interrupt, but the device has no key `interrupt`");
    }
    interrupt_.Raise();
  }
  void LowerInterrupt() override { interrupt_.Lower(); }

  void Transfer(Direction direction, uint64_t address, void* data, size_t size,
                int tag) {
    Dma(direction, address, {static_cast<char*>(data), size},
        [this, tag](bool ok) { Call([&] { model_->Transferred(tag, ok); }); });
  }
  void ReadMemory(uint64_t address, void* data, size_t size, int tag) override {
    Transfer(Direction::kRead, address, data, size, tag);
  }
  void WriteMemory(uint64_t address, const void* data, size_t size,
                   int tag) override {
    Transfer(Direction::kWrite, address, const_cast<void*>(data), size, tag);
  }

  void Count(const char* name, int64_t amount) override {
    probe_.count(name) += amount;
  }
  void Fail(const char* message) override { Complain(message); }

  void* library_ = nullptr;
  decltype(uselocale)* use_locale_ = nullptr;
  plugin::Device* model_ = nullptr;
  bool in_call_ = false;
  std::vector<bool> asked_;
  std::vector<Register> registers_;
  std::map<int, Alarm> alarms_;
};

}  // namespace

std::unique_ptr<Device> MakePlugin(const DeviceSettings& settings,
                                   Wiring& wiring) {
  return std::make_unique<Plugin>(settings, wiring);
}

}  // namespace rtshim
