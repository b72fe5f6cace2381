#include "cli/job_trace.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace rtshim {
namespace {

using ::testing::HasSubstr;

JobTrace Parse(const std::string& text) {
  return ParseJobTrace(text, "t.csv").value();
}

TEST(JobTrace, TakesTablesAsPeopleSaveThem) {
  const JobTrace clean = {
      {"a", {{0, Duration::Nanos(1500)}, {1, Duration::Nanos(2125)}}},
      {"b, c", {{0, Duration::Micros(4)}}}};
  for (const char* text : {
           "# rtshim-trace: 1\ntask,job,response_ns\na,0,1500\na,1,2125\n\"b, "
           "c\",0,4000",
           "Task timings, board 3;;\n\nTask;Job;Response time "
           "(µs);\na;1;2,125;\n;;;\na;0;1,5;\nb, c;0;4;\n",
           "task;response_ns\na;1.500,0\na;2,125.0\nb, c;4000",
           "task;job;response_ps\na;0E+00;1.500.000\na;1.0;2.125.000\n"
           "b, c;0;4.000.000",
           "task,response_ns\na,1 500\na,2'125\n\"b, c\",4 000",
           "RESPONSE\tTASK\n1.5us\ta\n4 µs\tb, c\nRESPONSE\tTASK\n2125 ns\ta\n",
           "task, release [ms], finish_ns\n a , 1, 1001500\na, 2, "
           "2.002125E+06\n\"b, c\", 0, 4000\n",
       }) {
    EXPECT_EQ(Parse(text), clean) << text;
  }
}

TEST(JobTrace, SaysWhereAndWhy) {
  for (const auto& [text, error] : {
           std::pair{"", "no header row with a column 'task'"},
           {"task,job\na,0", "needs task and response_ns"},
           {"task,response_ns\n", "no jobs"},
           {"task,response\n\na,15", "t.csv:3: '15' has no unit"},
           {"task,response_us\na,1,5", "t.csv:2: 3 cells under a header of 2"},
           {"task,response_us\na,\"1,500\"", "ambiguous"},
           {"task;response_us\na;1.500\na;2,5",
            "t.csv:2: '1.500' is ambiguous"},
           {"task;response_ns\na;1.500", "t.csv:2: '1.500' is ambiguous"},
           {"task,response_us\na", "t.csv:2: '' is not a time"},
           {"task,response_us\na,0", "above zero"},
           {"task,job,response_us\na,0,1\na,0,1",
            "t.csv:3: job 0 of 'a' is there twice"},
           {"# rtshim-trace: 2\ntask,response_us\na,1", "reads format 1"},
       }) {
    EXPECT_THAT(ParseJobTrace(text, "t.csv").status().message(),
                HasSubstr(error));
  }
}

TEST(Compare, AveragesOverJobsAndNotOverTasks) {
  const Comparison result =
      Compare(Parse("task,response_us\na,100\na,100\na,100\nb,200"),
              Parse("task,response_us\na,101\na,97\na,100\nb,240"));
  EXPECT_DOUBLE_EQ(result.all.mean_percent(), (1 + 3 + 0 + 20) / 4.0);
  EXPECT_DOUBLE_EQ(result.all.largest_percent, 20);
  EXPECT_EQ(result.tasks.at("a").worst_job, 1);
  EXPECT_EQ(result.all.unpaired, 0);
}

TEST(Compare, CountsJobsThatEitherSideLacks) {
  const Comparison result = Compare(Parse("task,response_us\na,1\na,1"),
                                    Parse("task,response_us\na,1\nb,1"));
  EXPECT_EQ(result.all.jobs, 1);
  EXPECT_EQ(result.all.unpaired, 2);
}

}  // namespace
}  // namespace rtshim
