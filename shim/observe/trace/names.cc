
#include "shim/observe/trace/names.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "base/text.h"
#include "base/units.h"

namespace rtshim::trace {

std::string JsonText(std::string_view text) {
  std::string json = "\"";
  while (!text.empty()) {
    const size_t length = Utf8Length(text);
    const auto byte = static_cast<unsigned char>(text.front());
    if (length == 0) {
      json += "\\ufffd";
    } else if (byte < ' ' || byte == '"' || byte == '\\' || byte == '<') {
      absl::StrAppend(&json, "\\u", absl::Hex(byte, absl::kZeroPad4));
    } else {
      json += text.substr(0, length);
    }
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return json + "\"";
}

const char* WaitName(WaitKind wait) {
  switch (wait) {
    case WaitKind::kSleep:
      return "sleep";
    case WaitKind::kMutex:
      return "mutex";
    case WaitKind::kReadWriteLock:
      return "read-write lock";
    case WaitKind::kCondition:
      return "condition variable";
    case WaitKind::kSemaphore:
      return "semaphore";
    case WaitKind::kBarrier:
      return "barrier";
    case WaitKind::kJoin:
      return "join";
    case WaitKind::kFutex:
      return "futex";
    case WaitKind::kSignal:
      return "signal";
    case WaitKind::kInputOutput:
      break;
  }
  return "input or output";
}

const Names::Name& Names::OfTask(int task) {
  if (task >= std::ssize(tasks_)) tasks_.resize(task + 1);
  TaskName& known = tasks_[task];
  const Task& current = *kernel_.tasks()[task];
  if (known.given != current.name) {
    known.given = current.name;
    known.name.plain = sources_.thread(current);
    known.name.json = JsonText(known.name.plain);
  }
  return known.name;
}

int Names::NumberOf(WaitKey object) {
  if (const auto known = numbers_.find(object); known != numbers_.end()) {
    return known->second;
  }
  if (objects() == kMostObjects) return kMostObjects - 1;
  std::string name =
      objects() == kMostObjects - 1 ? "(all others)" : sources_.symbol(object);
  if (name.empty()) name = absl::StrCat("#", objects() + 1);
  // Static variables of different files may have one name.
  if (std::ranges::count(objects_, name, &Name::plain) > 0) {
    absl::StrAppend(&name, "#", objects() + 1);
  }
  objects_.push_back({name, JsonText(name)});
  return numbers_[object] = objects() - 1;
}

std::string Names::Describe(const Share& share) {
  switch (share.cause) {
    case Share::Cause::kRunning:
      return "running";
    case Share::Cause::kCacheMisses:
      return "cache misses";
    case Share::Cause::kInterrupts:
      return "interrupts and switches";
    case Share::Cause::kPreempted:
      return "preempted by " + OfTask(share.task).plain;
    case Share::Cause::kTimerSlack:
      return "timer slack";
    case Share::Cause::kThrottled:
      return "out of budget";
    case Share::Cause::kEarlierJob:
      return "behind its earlier jobs";
    case Share::Cause::kUnrecorded:
      return "too far back to tell";
    case Share::Cause::kBlocked:
      break;
  }
  if (share.wait == WaitKind::kSleep) return "asleep";
  std::string text = absl::StrCat("blocked on ", WaitName(share.wait));
  if (share.object != WaitKey() && share.wait != WaitKind::kJoin) {
    absl::StrAppend(&text, " ", OfObject(NumberOf(share.object)).plain);
  }
  if (share.task == kNoTask) return text;
  return absl::StrCat(text, IsLock(share.wait) ? " held by " : " waiting for ",
                      OfTask(share.task).plain);
}

std::string Names::Describe(const WorstJob& worst) {
  constexpr size_t kMostShown = 4;
  const bool all = worst.shares.size() <= kMostShown + 1;
  std::string text;
  Duration rest;
  for (size_t i = 0; i < worst.shares.size(); ++i) {
    const Share& share = worst.shares[i];
    if (all || i < kMostShown) {
      absl::StrAppend(&text, i > 0 ? ", " : "", FormatDuration(share.time), " ",
                      Describe(share));
    } else {
      rest += share.time;
    }
  }
  return all ? text : absl::StrCat(text, ", ", FormatDuration(rest), " other");
}

nlohmann::ordered_json Names::ToJson(const WorstJob& worst) {
  constexpr std::array kCauses = {"running",   "cache_misses", "interrupts",
                                  "preempted", "blocked",      "timer_slack",
                                  "throttled", "earlier_jobs", "unrecorded"};
  const Job& job = worst.job;
  nlohmann::ordered_json json = {
      {"release_ns", job.release.since_start().nanos()},
      {"response_ns", (job.finish - job.release).nanos()},
      {"missed", job.missed()},
      {"finished", job.finished},
      {"shares", nlohmann::ordered_json::array()}};
  for (const Share& share : worst.shares) {
    nlohmann::ordered_json& entry = json["shares"].emplace_back();
    entry["cause"] = kCauses[static_cast<size_t>(share.cause)];
    entry["time_ns"] = share.time.nanos();
    entry["text"] = Describe(share);
    if (share.task != kNoTask) entry["by"] = share.task;
  }
  return json;
}

}  // namespace rtshim::trace
