
#include "shim/linux/devices/sysfs.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <dirent.h>
#include <fcntl.h>

#include <cerrno>
#include <cstddef>
#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "base/host/call.h"

namespace rtshim {
namespace {

constexpr std::string_view kRoot = "/sys/class/uio";

// The text at each path; nothing for a folder.
using Tree = std::map<std::string, std::optional<std::string>, std::less<>>;

Tree MakeTree(Platform& platform) {
  const HardwareSettings& settings = platform.settings();
  Tree tree = {{std::string(kRoot), std::nullopt}};
  for (InterruptId id = 0; id < std::ssize(settings.interrupts); ++id) {
    const std::string& name = settings.interrupts[id].name;
    const std::string path = platform.InterruptPath(id);
    const std::string folder =
        absl::StrCat(std::string(kRoot), path.substr(path.find_last_of('/')));
    tree[folder];
    tree[folder + "/name"] = name + "\n";
    tree[folder + "/version"] = "1\n";
    tree[folder + "/event"] = absl::StrCat(
        platform.board() != nullptr ? platform.interrupt(id).count() : 0, "\n");
    for (const DeviceSettings& device : settings.devices) {
      if (device.interrupt != name) continue;
      const std::string map = folder + "/maps/map0";
      tree[folder + "/maps"];
      tree[map];
      tree[map + "/name"] = device.name + "\n";
      tree[map + "/addr"] =
          absl::StrFormat("0x%016x\n", device.address.value_or(0));
      tree[map + "/size"] = absl::StrFormat("0x%016x\n", device.size);
      tree[map + "/offset"] = "0x0\n";
    }
  }
  return tree;
}

std::string_view Trimmed(std::string_view path) {
  while (path.ends_with('/')) path.remove_suffix(1);
  return path;
}

class Folder final : public ModelFile {
 public:
  Folder(Files& files, std::string_view path)
      : ModelFile(files), start_(std::string(path) + "/") {}

  int64_t List(Platform& platform, std::span<char> buffer) {
    const Tree tree = MakeTree(platform);
    size_t used = 0;
    for (auto entry = tree.upper_bound(last_);
         entry != tree.end() && entry->first.starts_with(start_); ++entry) {
      const std::string name = entry->first.substr(start_.size());
      if (name.find('/') != std::string::npos) continue;
      dirent64 record{
          .d_ino = 1, .d_off = 0, .d_reclen = 0, .d_type = 0, .d_name = {}};
      const size_t length = name.copy(record.d_name, sizeof(record.d_name) - 1);
      record.d_reclen = (offsetof(dirent64, d_name) + length + 8) & -8;
      record.d_type = entry->second ? DT_REG : DT_DIR;
      if (used + record.d_reclen > buffer.size()) {
        return used > 0 ? static_cast<int64_t>(used) : -EINVAL;
      }
      std::memcpy(&buffer[used], &record, record.d_reclen);
      used += record.d_reclen;
      last_ = entry->first;
    }
    return static_cast<int64_t>(used);
  }

 private:
  int64_t Read(SimulatedThread& /*self*/, std::span<char> /*buffer*/) override {
    return -EISDIR;
  }

  const std::string start_;
  std::string last_ = start_;
};

}  // namespace

const char* SysfsStandIn(Platform& platform, std::string_view path) {
  if (!path.starts_with(kRoot)) return nullptr;
  const Tree tree = MakeTree(platform);
  const auto entry = tree.find(Trimmed(path));
  if (entry == tree.end()) return nullptr;
  return entry->second ? "/proc/version" : "/proc";
}

int64_t OpenSysfs(Guest& guest, std::string_view path, int flags) {
  Platform& platform = *guest.simulation().platform();
  Files& files = guest.files();
  if ((flags & O_ACCMODE) != O_RDONLY) return -EACCES;
  const std::optional<std::string> text =
      MakeTree(platform).find(Trimmed(path))->second;
  if (text) {
    if ((flags & O_DIRECTORY) != 0) return -ENOTDIR;
    return files.NoteOpened(OpenText(*text, flags), Partner::kThread);
  }
  const int64_t fd = files.NoteOpened(
      host::Call(SYS_open, SysfsStandIn(platform, path), flags),
      Partner::kThread);
  if (fd >= 0) {
    files.At(static_cast<int>(fd)).model =
        std::make_shared<Folder>(files, Trimmed(path));
  }
  return fd;
}

std::optional<int64_t> ListSysfs(Guest& guest, int fd, std::span<char> buffer) {
  const auto folder = guest.files().ModelAt<Folder>(fd);
  if (folder == nullptr) return std::nullopt;
  return folder->List(*guest.simulation().platform(), buffer);
}

}  // namespace rtshim
