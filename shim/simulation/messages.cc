#include "shim/simulation/messages.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/select.h>

#include <algorithm>
#include <cstdint>

#include "base/host/call.h"
#include "base/host/output_file.h"

namespace rtshim {

Messages::Messages() {
  rlimit limit{};
  host::Call(SYS_getrlimit, RLIMIT_NOFILE, &limit);
  const int64_t copy =
      host::Call(SYS_fcntl, STDERR_FILENO, F_DUPFD_CLOEXEC,
                 std::min<rlim_t>(limit.rlim_cur, FD_SETSIZE) - 1);
  if (copy >= 0) file_ = static_cast<int>(copy);
}

void Messages::Print(std::string_view text) const {
  host::WriteAll(file_, text);
}

void Messages::WarnOnce(const std::string& message) {
  if (std::ranges::count(warnings_, message) != 0) return;
  warnings_.push_back(message);
  Print("rtshim: warning: " + message + "\n");
}

}  // namespace rtshim
