// What a job does within a step of the network.

#include <absl/strings/str_cat.h>

#include <algorithm>

#include "hal/resources/network.h"

namespace rtshim {

void Network::Perform(Job& job) {
  if (job.phase == Phase::kEnd) {
    End(job);
    return;
  }
  Step& step = steps_[job.step];
  const Phase phase = job.phase;
  if (phase <= Phase::kJoin && step.settings.join && job.parent != nullptr) {
    job.parent->join_step = job.step;
    // What a branch has acquired passes to the job that goes on.
    for (const auto& held : std::exchange(job.held, {})) {
      job.parent->held.push_back(held);
    }
    End(job);
  } else if (phase <= Phase::kBatch && step.settings.batch) {
    Collect(job, step);
  } else if (phase <= Phase::kAcquire && step.acquire != nullptr) {
    Acquire(job, step);
  } else if (phase <= Phase::kUse) {
    Use(job, step);
  } else {
    Leave(job, step);
  }
}

void Network::Collect(Job& job, Step& step) {
  step.collected.push_back(&job);
  if (std::ssize(step.collected) >= *step.settings.batch) {
    SendBatch(step);
  } else if (step.collected.size() == 1 && step.settings.batch_timeout) {
    step.batch_timeout.Set(around_.now() + *step.settings.batch_timeout);
  }
}

void Network::SendBatch(Step& step) {
  step.batch_timeout.Cancel();
  const Job& first = *step.collected.front();
  Job& batch = NewJob(first.work, first.born);
  batch.step = first.step;
  batch.work.size = 0;
  batch.carried = std::exchange(step.collected, {});
  for (const Job* job : batch.carried) {
    batch.work.size += job->work.size;
    batch.work.priority = std::max(batch.work.priority, job->work.priority);
    batch.born = std::min(batch.born, job->born);
  }
  Resume(batch, Phase::kAcquire);
}

void Network::Acquire(Job& job, Step& step) {
  step.acquire->Request({job.work, Duration(), [this, &job](int unit) {
                           job.dropped = unit == Resource::kDropped;
                           if (!job.dropped)
                             job.held.emplace_back(steps_[job.step].acquire,
                                                   unit);
                           Resume(job, job.dropped ? Phase::kEnd : Phase::kUse);
                         }});
}

void Network::Use(Job& job, Step& step) {
  Duration mean =
      step.settings.time +
      step.settings.time_each * std::max<int64_t>(std::ssize(job.carried), 1);
  if (step.use != nullptr && step.use->settings().speed) {
    mean += TimeFor(job.work.size, *step.use->settings().speed);
  }
  job.left = step.random.Draw(step.settings.distribution, mean);
  if (step.use != nullptr) {
    Queue(job);
  } else if (job.left.is_zero()) {
    Leave(job, step);
  } else {
    around_.timeline.After(job.left,
                           [this, &job] { Resume(job, Phase::kLeave); });
  }
}

void Network::Queue(Job& job) {
  steps_[job.step].use->Request({job.work, job.left, [this, &job](int unit) {
                                   job.unit = unit;
                                   Serve(job);
                                 }});
}

void Network::Serve(Job& job) {
  if (job.unit == Resource::kDropped) {
    job.dropped = true;
    Resume(job, Phase::kEnd);
    return;
  }
  const auto finished = [this, &job] {
    steps_[job.step].use->Release(job.unit);
    if (job.left.is_zero()) {
      Resume(job, Phase::kLeave);
    } else {
      Queue(job);
    }
  };
  const Resource& resource = *steps_[job.step].use;
  const ResourceSettings& settings = resource.settings();
  for (const auto& [served, server] : servers_) {
    if (served != &resource) continue;
    server(job.unit, job.work, finished);
    return;
  }
  Duration time = std::min(job.left, settings.quantum.value_or(job.left));
  job.left -= time;
  if (settings.kind == ResourceKind::kMemory) {
    const double extra = settings.contention.value_or(1) *
                         static_cast<double>(resource.in_use() - 1) *
                         static_cast<double>(time.picos());
    time += Duration::Picos(static_cast<int64_t>(std::min(extra, 9e18)));
  }
  around_.timeline.After(time, finished);
}

void Network::Leave(Job& job, Step& step) {
  // The unit may be held by the job, or by one that it was forked from.
  for (Job* holder = &job; step.release != nullptr; holder = holder->parent) {
    if (holder == nullptr) {
      around_.fail(absl::StrCat("the step '", step.settings.name,
                                "' releases '", step.settings.release,
                                "', which the job does not hold; acquire it in "
                                "an earlier step"));
      return;
    }
    const auto held = std::ranges::find(holder->held, step.release,
                                        &std::pair<Resource*, int>::first);
    if (held == holder->held.end()) continue;
    const int unit = held->second;
    holder->held.erase(held);
    step.release->Release(unit);
    break;
  }
  if (step.settings.size) job.work.size = *step.settings.size;
  step.interrupt.Raise();
  if (step.passed != nullptr) {
    ++*step.passed;
    step.age->AddSince(job.born);
  }
  if (!step.settings.split || job.carried.empty()) {
    Route(job, step);
    return;
  }
  for (Job* carried : std::exchange(job.carried, {})) Route(*carried, step);
  End(job);
}

void Network::Route(Job& job, Step& step) {
  if (step.next.size() <= 1) {
    Enter(job, step.next.empty() ? -1 : step.next.front());
  } else if (!step.settings.weights.empty()) {
    Enter(job, step.next[step.random.Choose(step.settings.weights)]);
  } else {
    job.branches = static_cast<int>(step.next.size());
    for (const int next : step.next) {
      Job& branch = NewJob(job.work, job.born);
      branch.parent = &job;
      Enter(branch, next);
    }
  }
}

}  // namespace rtshim
