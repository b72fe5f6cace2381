// The files below /dev that the target describes.
//
//   an interrupt's   as Linux's UIO: read waits and gives a count, write masks
//                    and unmasks, and mmap gives its device's registers
//   a device's       read and write reach its stream if it has one, and
//                    otherwise its registers, as pread, pwrite and mmap always
//                    do
//   /dev/mem         every device that has an address

#ifndef RTSHIM_SHIM_LINUX_DEVICES_DEVICE_FILE_H_
#define RTSHIM_SHIM_LINUX_DEVICES_DEVICE_FILE_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "shim/linux/guest.h"

namespace rtshim {

bool IsDevicePath(const Platform& platform, std::string_view path);

// Transfers return a count or a negated error number, which may be kRestart.
class DeviceFile : public ModelFile, public HardwareFile {
 public:
  // The platform must have a board, and `path` must be a device path. Returns a
  // descriptor.
  static int64_t Open(Guest& guest, const std::string& path, int flags);

  DeviceFile(Guest& guest, std::string path, int flags, Device* device,
             InterruptId interrupt);
  ~DeviceFile() override;

  bool Allows(Direction direction) const;

  // `fd` tells whether it may wait; -1 says no. A wait that is `cancellable`
  // may end with -ECANCELED.
  int64_t Transfer(SimulatedThread& self, int fd, Direction direction,
                   std::span<char> data, bool cancellable = false);
  // The program may be about to set O_NONBLOCK.
  void ExpectNewFlags() { surely_blocks_ = false; }
  virtual int64_t TransferAt(SimulatedThread& self, Direction direction,
                             std::span<char> data, int64_t offset);
  virtual int64_t Seek(int64_t offset, int whence);

 protected:
  Platform& platform_;
  Board& board_;

 private:
  // -EAGAIN for "not yet".
  virtual int64_t Try(SimulatedThread& self, Direction direction,
                      std::span<char> data);
  virtual bool IsReady(Direction /*direction*/) const { return true; }
  // Whether a write waits until all of it is taken.
  virtual bool IsStream() const { return false; }
  virtual void Woken() {}

  int64_t Read(SimulatedThread& self, std::span<char> buffer) override;
  void Watch(SimulatedThread& self) override;
  void Changed(CoreId from) override;
  bool HasWaiters() const override;
  void ShowReadiness();

  Simulation& simulation_;
  const int access_mode_;
  int64_t position_ = 0;
  bool surely_blocks_;
  // Only from the first poll on does the host have to know when it is ready.
  bool watched_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DEVICES_DEVICE_FILE_H_
