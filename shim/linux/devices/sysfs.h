// /sys/class/uio, where drivers look up their UIO file by its name, and the
// size of its registers.

#ifndef RTSHIM_SHIM_LINUX_DEVICES_SYSFS_H_
#define RTSHIM_SHIM_LINUX_DEVICES_SYSFS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "shim/linux/guest.h"
#include "shim/simulation/platform.h"

namespace rtshim {

// A path on the host with the same type of file, or null if there is no `path`.
const char* SysfsStandIn(Platform& platform, std::string_view path);

// `path` must exist. Returns a descriptor or a negated error number.
int64_t OpenSysfs(Guest& guest, std::string_view path, int flags);

// As getdents64, if `fd` is one of these folders.
std::optional<int64_t> ListSysfs(Guest& guest, int fd, std::span<char> buffer);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DEVICES_SYSFS_H_
