#include "osmodel/jobs/jobs.h"

#include <algorithm>
#include <utility>

namespace rtshim {

void Jobs::Add(const Job& job) {
  response_times_.Add(job.response());
  doubts_.Add(job.doubts);
  cause_ = std::max(cause_, job.cause);
  if (job.deadline.is_infinite()) return;
  checked_doubts_.Add(job.doubts);
  // Most jobs leave more than the worst so far.
  const bool is_new_deadline =
      std::exchange(deadline_, job.deadline) != job.deadline;
  if (!is_new_deadline && !job.missed() && job.response() <= harmless_) return;
  harmless_ = std::max(is_new_deadline ? Duration() : harmless_,
                       job.response() - job.host_time);
  const auto share_of = [&](Duration part) {
    return static_cast<double>(part.picos()) /
           static_cast<double>(job.deadline.picos());
  };
  const Duration slack = job.deadline - job.response();
  const double share = share_of(slack);
  if (share < least_margin_.share) least_margin_ = {share, slack};
  if (share < least_sure_share_) {
    least_sure_share_ =
        std::min(least_sure_share_, share_of(slack + job.host_time));
  }
  if (!job.missed()) return;
  ++misses_;
  first_miss_ = std::min(first_miss_, job.release + job.deadline);
}

}  // namespace rtshim
