#include "annotate/pipeline/flow_timing.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "annotate/binary/test_assembler.h"

namespace rtshim::annotate {
namespace {

std::vector<Instruction> Code(const std::string& text) {
  return Assemble(Isa::kAarch64, text);
}

const CoreTable& A53() { return **FindCoreTable(Isa::kAarch64, "cortex-a53"); }
const CoreTable& Atom() { return **FindCoreTable(Isa::kX86_64, "atom"); }

// The cycles of one repetition among many.
double Repeated(const std::string& text, const CoreTable& table = A53()) {
  const std::vector<Instruction> code = Assemble(table.isa, text);
  Pipeline pipeline(table);
  double cycles = 0;
  for (int i = 0; i < 24; ++i) {
    for (const Instruction& instruction : code) {
      const double taken = pipeline.Issue({table, instruction}).cycles;
      if (i >= 8) cycles += taken;
    }
  }
  return cycles / 16;
}

// The figures are those of ocxtal/insn_bench_aarch64 on a Raspberry Pi 3, and
// for fdiv those of TI's AM62x guide.
TEST(CortexA53, ChainsTakeTheBoardsLatencies) {
  const std::pair<const char*, double> chains[] = {
      {"add x0, x0, x1", 1},
      {"add x0, x1, x0, lsl #2", 2},
      {"lsl x0, x0, #3", 2},
      {"mul x0, x0, x1", 4},
      {"madd x0, x0, x1, x2", 5},
      {"ldr x0, [x0]", 3},
      {"ldrb w0, [x1, x0]", 4},
      {"fadd d0, d0, d1", 4},
      {"fmadd d0, d0, d1, d2", 8},
      {"fmadd d0, d1, d2, d0", 4},
      {"fmla v0.4s, v1.4s, v2.4s", 4},
      {"add v0.4s, v0.4s, v1.4s", 2},
      {"fdiv s0, s0, s1", 13},
      {"fdiv d0, d0, d1", 22},
      {"bl .; ret", 6}};
  for (const auto& [text, cycles] : chains)
    EXPECT_EQ(Repeated(text), cycles) << text;
}

TEST(CortexA53, IndependentInstructionsTakeTheBoardsThroughputs) {
  const std::pair<const char*, double> streams[] = {
      {"add x0, x1, x2", 0.5},  {"fadd d0, d1, d2", 0.5},
      {"mul x0, x1, x2", 2},    {"ldr x0, [x1], #8", 1},
      {"str x0, [x1, #8]!", 1}, {"ldr q0, [x1]", 2},
      {"ldp x0, x2, [x1]", 2},  {"ld1 {v0.16b, v1.16b}, [x1]", 4},
      {"fsqrt s0, s1", 9},      {"fadd v0.4s, v1.4s, v2.4s", 1}};
  for (const auto& [text, cycles] : streams)
    EXPECT_EQ(Repeated(text), cycles) << text;
}

// The figures are those of llvm-mca -mcpu=atom.
TEST(Bonnell, FollowsItsPortsAndLatencies) {
  const std::pair<const char*, double> cases[] = {
      {"add eax, ebx; add ecx, edx", 1},
      {"shl eax, 3; shl r8d, 3", 2},
      {"imul eax, ebx", 5},
      {"imul r8, rbx", 12},
      {"imul r8d, dword ptr [rbx]", 5},
      {"div rbx", 130},
      {"addsd xmm0, xmm1", 5},
      {"xor eax, eax; imul eax, ebx; lea rcx, [rdx + 1]", 2},
      {"mov eax, dword ptr [rsi]; mov ebx, dword ptr [rsi + 4]", 2}};
  for (const auto& [text, cycles] : cases)
    EXPECT_EQ(Repeated(text, Atom()), cycles) << text;
}

TEST(FlowTiming, NamesALoadUseStall) {
  const std::vector<Instruction> code = Code("ldr x0, [x1]; add x2, x0, #1");
  MachineGraph graph(1);
  graph[0].code = code;
  const InstructionTiming use = TimeOnPipeline(A53(), graph)[0][1];
  EXPECT_EQ(use.cause, StallCause::kLoadUse);
  EXPECT_EQ(use.stall, 1.5);
}

TEST(FlowTiming, ADependenceGoesRoundALoopWhoseExitIsMispredicted) {
  const std::vector<Instruction> body =
      Code("1: fmul d0, d0, d1; subs x0, x0, #1; b.ne 1b");
  const std::vector<Instruction> after = Code("mov x1, x2");
  MachineGraph graph(3);
  graph[0].successors = {{1, 1}};
  graph[1].code = body;
  graph[1].successors = {{1, 0.5}, {2, 0.5}};
  graph[2].code = after;
  TimeOnPipeline(A53(), graph);
  EXPECT_EQ(graph[1].cost.cycles + graph[1].successors[0].cycles, 4);
  EXPECT_LT(graph[0].successors[0].cycles,
            0);  // The first round need not wait.
  EXPECT_EQ(graph[1].successors[1].cycles, 7);
}

TEST(FlowTiming, OnlyTheEdgeThatCarriesADependencePaysForIt) {
  const std::vector<Instruction> slow = Code("fdiv d0, d1, d2");
  const std::vector<Instruction> quick = Code("mov x1, x2");
  const std::vector<Instruction> join = Code("fadd d3, d0, d0");
  MachineGraph graph(3);
  graph[0].code = slow;
  graph[1].code = quick;
  graph[0].successors = graph[1].successors = {{2, 1}};
  graph[2].code = join;
  TimeOnPipeline(A53(), graph);
  const auto through = [&](int node) {
    return graph[node].cost.cycles + graph[node].successors[0].cycles +
           graph[2].cost.cycles;
  };
  EXPECT_EQ(through(0), 22.5);
  EXPECT_EQ(through(1), 1);
}

TEST(CoreTable, AnUnknownModelIsToldTheKnownOnes) {
  EXPECT_NE(FindCoreTable(Isa::kAarch64, "cortex-a72")
                .status()
                .message()
                .find("cortex-a53"),
            std::string::npos);
}

TEST(CoreTable, ServesOnlyItsOwnInstructionSet) {
  const StatusOr<const CoreTable*> table =
      FindCoreTable(Isa::kX86_64, "cortex-a53");
  ASSERT_FALSE(table.ok());
  EXPECT_NE(table.status().message().find("on x86-64; choose bonnell, atom,"),
            std::string::npos);
}

}  // namespace
}  // namespace rtshim::annotate
