#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/sweep/plan.h"
#include "cli/sweep/table.h"

namespace rtshim::sweep {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

StatusOr<Plan> MakePlan(const std::vector<std::string>& lists, int trials = 1) {
  Settings settings;
  settings.base.command = {"true", "a b"};
  settings.base.target = "ideal";
  settings.trials = trials;
  for (const std::string& list : lists) {
    const StatusOr<Axis> axis = ParseAxis(list);
    if (!axis.ok()) return axis.status();
    settings.axes.push_back(*axis);
  }
  return Plan::Make(settings);
}

TEST(Axis, HasListsRangesAndBrackets) {
  EXPECT_THAT(ParseAxis("k = -1..1, 1 GHz,[0,1],../a").value().values,
              ElementsAre("-1", "0", "1", "1 GHz", "[0,1]", "../a"));
}

TEST(Plan, RefusesWhatNoPointCanRun) {
  using Case = std::pair<std::vector<std::string>, const char*>;
  for (const auto& [lists, error] : {
           Case{{"cpu.cores"}, "not KEY=A,B,C"},
           {{"cpu.cores=1,,2"}, "empty value"},
           {{"cpu.cores=1,1"}, "twice"},
           {{"cpu.cores=1", "CPU.cores=2"}, "varied twice"},
           {{"sim.seed=5..1"}, "must rise"},
           {{"sim.seed=1..9223372036854775807"}, "must rise"},
           {{"sim.seed=1..2000", "sim.start_date=1..2000"}, "at most"},
           {{"cpu.core=1"}, "cpu.cores"},
           {{"cpu.cores=1,2", "cpu.clock=1GHz,fast"}, "fast"},
       }) {
    EXPECT_THAT(MakePlan(lists).status().message(), HasSubstr(error));
  }
}

TEST(Plan, KeepsValuesThatClashOnlyInSomePoints) {
  EXPECT_TRUE(MakePlan({"cpu.cores=1,8", "threads.a.affinity=0,7"}).ok());
}

TEST(Plan, NamesRunsByWhatTheyAreAndNotByTheirPlace) {
  const Plan small = MakePlan({"cpu.cores=2"}).value();
  const Plan large = MakePlan({"cpu.cores=1,2"}).value();
  EXPECT_EQ(small.At(0).folder, large.At(1).folder);
  EXPECT_NE(large.At(0).folder, large.At(1).folder);
}

TEST(Summarize, UsesStudentsT) {
  // From a table: 2.776 for 4 degrees of freedom, and 2.262 for 9.
  EXPECT_NEAR(*Summarize({1, 2, 3, 4, 5})->margin, 2.776 * 0.70711, 1e-3);
  EXPECT_NEAR(*Summarize({0, 0, 0, 0, 0, 6, 6, 6, 6, 6})->margin, 2.262, 1e-3);
  EXPECT_FALSE(Summarize({7})->margin.has_value());
}

TEST(CsvText, StaysText) {
  EXPECT_EQ(CsvText("=1+1"), "'=1+1");
  EXPECT_EQ(CsvText("@a,\"b\""), "\"'@a,\"\"b\"\"\"");
  EXPECT_EQ(CsvText("1-3"), "'1-3");
  EXPECT_EQ(CsvText("-5"), "-5");
  EXPECT_EQ(CsvText("1 GHz"), "1 GHz");
}

TEST(Table, ShowsTheOneBadTrial) {
  const Plan plan = MakePlan({"cpu.cores=1,2,3"}, 2).value();
  const std::vector<Row> rows =
      MakeRows(plan, {{"ok", "", {10, 0, 1}},
                      {"deadlock", "stuck", {2, 0, 1}},
                      {"ok", "", {10, 1, 2}},
                      {"ok", "", {10, 0, 2}},
                      {"ok", "", {10, 0, 9}},
                      {"ok", "", {10, 0, 9}}});
  EXPECT_THAT(ToCsv(plan, rows), HasSubstr("\n1,6,0,1,,deadlock,stuck,2,1,"));
  EXPECT_THAT(Rank(rows, kWorstResponse), ElementsAre(&rows[2], &rows[1]));
  EXPECT_THAT(Digest(plan, rows, kWorstResponse),
              HasSubstr("rtshim run --target ideal --set cpu.cores=1 --set "
                        "sim.seed=2 -- true 'a b'\n"));
}

TEST(Table, NeverRanksUnknownAboveMetOrCallsItSo) {
  const Plan plan = MakePlan({"cpu.cores=1,2,3"}).value();
  DoubtSet overloaded;
  overloaded.Add(Doubt::kOverloadedLoop);
  const std::vector<Row> rows =
      MakeRows(plan, {{"ok", "", {10, 0, 1}, Verdict::kMissed},
                      {"ok", "", {10, 0, 0}, Verdict::kUnknown, overloaded},
                      {"ok", "", {10, 0, 9}, Verdict::kMet}});
  EXPECT_THAT(Rank(rows, kWorstResponse),
              ElementsAre(&rows[2], &rows[1], &rows[0]));
  EXPECT_THAT(ToCsv(plan, rows), HasSubstr(",1,unknown\n"));
  EXPECT_THAT(Digest(plan, rows, kWorstResponse),
              AllOf(HasSubstr("3 points: 1 met, 1 missed, 1 unknown\n"),
                    HasSubstr("overloaded-loop: declare"),
                    HasSubstr("--set cpu.cores=1 --")));
}

}  // namespace
}  // namespace rtshim::sweep
