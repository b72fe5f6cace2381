// The verdict on a run that has ended.

#ifndef RTSHIM_OSMODEL_JOBS_JUDGEMENT_H_
#define RTSHIM_OSMODEL_JOBS_JUDGEMENT_H_

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "base/verdict.h"
#include "osmodel/jobs/jobs.h"
#include "osmodel/process/kernel.h"

namespace rtshim {

// What the user asks of the run.
struct Demands {
  double margin_percent = 0;
  DoubtSet accepted;
};

struct Finding {
  Doubt doubt;
  std::vector<std::string> causes;  // Each is a sentence without its full stop.
};

// A thread or a chain that has had a deadline.
struct Checked {
  std::string name;
  bool is_chain = false;
  const Jobs* jobs;
  Verdict verdict = Verdict::kMet;  // By its own times alone.
};

struct Judgement {
  Verdict verdict = Verdict::kUnknown;
  std::vector<Checked> checked;
  std::optional<size_t> closest;  // Of those, the one with the least margin.
  std::vector<Finding> doubts;
  std::vector<Finding> accepted;
};

class Judge {
 public:
  using NameOfTask = std::function<std::string(const Task&)>;

  Judge(Kernel& kernel, NameOfTask name_of)
      : kernel_(kernel), name_of_(std::move(name_of)) {}

  // Of what the OS model cannot see.
  void AddDoubt(Doubt doubt, std::string cause);
  // After Kernel::EndJobs().
  Judgement Decide(const Demands& demands);

 private:
  std::string Quote(const Task& task) const { return Quoted(name_of_(task)); }
  void Examine(const Thread& thread);
  void ExamineChains();
  void ExamineRules();

  Kernel& kernel_;
  const NameOfTask name_of_;
  std::map<Doubt, std::vector<std::string>> causes_;
  std::vector<Checked> checked_;
  std::set<const Task*> in_checked_chain_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_JUDGEMENT_H_
