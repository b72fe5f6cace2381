#include "annotate/binary/listing.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>

#include "annotate/binary/block_timing.h"
#include "annotate/binary/blocks.h"
#include "annotate/binary/target_objects.h"
#include "annotate/isa/isa.h"
#include "target/loader.h"

namespace rtshim::annotate {
namespace {

using Json = nlohmann::ordered_json;
using Names = std::map<uint64_t, std::string>;

bool IsCalled(const FunctionRange& function, const std::string& name) {
  return function.name == name || Demangled(function.name) == name ||
         Demangled(function.name).starts_with(name + "(");
}

const char* Access(const MemoryOperand& memory) {
  if (memory.reads && memory.writes) return "update";
  return memory.reads ? "load" : "store";
}

std::string Describe(const MemoryOperand& memory) {
  std::string address = memory.base;
  if (!memory.index.empty()) absl::StrAppend(&address, "+", memory.index);
  if (!memory.index.empty() && memory.scale != 1) {
    absl::StrAppend(&address, "*", memory.scale);
  }
  if (memory.base.empty()) {
    address = absl::StrFormat("0x%x", memory.offset);
  } else if (memory.offset != 0) {
    absl::StrAppendFormat(&address, "%+d", memory.offset);
  }
  return absl::StrFormat("%s %d at %s", Access(memory), memory.bytes, address);
}

double Nanoseconds(const BasicBlock& block, const Target& target) {
  return block.delay.cycles * 1e9 /
         static_cast<double>(target.cpu.clock.hertz());
}

const InstructionTiming* TimingOf(const BasicBlock& block,
                                  const Instruction& instruction) {
  return block.timings.empty()
             ? nullptr
             : &block.timings[&instruction - block.code.data()];
}

double EdgeCycles(const BasicBlock& block, uint64_t successor) {
  const auto found = block.edge_cycles.find(successor);
  return found == block.edge_cycles.end() ? 0 : found->second;
}

std::string Describe(const InstructionTiming& timing) {
  if (timing.stall == 0) return "";
  return absl::StrFormat("stall %g, %s", timing.stall, NameOf(timing.cause));
}

void WriteText(const FunctionRange& function,
               const std::vector<BasicBlock>& blocks, const Names& names,
               const Target& target, std::ostream& out) {
  out << "\n" << Demangled(function.name) << ":\n";
  for (const BasicBlock& block : blocks) {
    out << absl::StreamFormat("  block %x: %d instructions, %g cycles, %.6g ns",
                              block.address(), block.code.size(),
                              block.delay.cycles, Nanoseconds(block, target));
    const char* separator = " -> ";
    for (const uint64_t next : block.successors) {
      out << absl::StreamFormat("%s%x", std::exchange(separator, " "), next);
      if (const double extra = EdgeCycles(block, next); extra != 0) {
        out << absl::StreamFormat(" (%+.3g)", extra);
      }
    }
    out << "\n";
    for (const Instruction& instruction : block.code) {
      std::string line =
          absl::StrFormat("    %8x  %-7s %-32s", instruction.address,
                          instruction.mnemonic, instruction.operand_text);
      if (const InstructionTiming* timing = TimingOf(block, instruction)) {
        absl::StrAppendFormat(&line, " %4g %-20s", timing->cycles,
                              Describe(*timing));
      }
      for (const MemoryOperand& memory : instruction.memory) {
        absl::StrAppend(&line, " ", Describe(memory));
      }
      if (instruction.destination && names.contains(*instruction.destination)) {
        absl::StrAppend(&line, " ", names.at(*instruction.destination));
      }
      absl::StripTrailingAsciiWhitespace(&line);
      out << line << "\n";
    }
  }
}

Json ToJson(const Instruction& instruction, const InstructionTiming* timing) {
  const auto name = [](const std::string& reg) {
    return reg.empty() ? Json() : Json(reg);
  };
  Json operands = Json::array();
  for (const MemoryOperand& memory : instruction.memory) {
    operands.push_back({{"access", Access(memory)},
                        {"bytes", memory.bytes},
                        {"base", name(memory.base)},
                        {"index", name(memory.index)},
                        {"scale", memory.scale},
                        {"offset", memory.offset}});
  }
  return {{"address", instruction.address},
          {"mnemonic", instruction.mnemonic},
          {"operands", instruction.operand_text},
          {"cycles", timing != nullptr ? timing->cycles : 1},
          {"stall", timing != nullptr ? timing->stall : 0},
          {"stall_cause", timing != nullptr && timing->stall > 0
                              ? Json(NameOf(timing->cause))
                              : Json()},
          {"memory", std::move(operands)}};
}

Json ToJson(const FunctionRange& function,
            const std::vector<BasicBlock>& blocks, const Target& target) {
  Json list = Json::array();
  for (const BasicBlock& block : blocks) {
    Json code = Json::array();
    for (const Instruction& instruction : block.code)
      code.push_back(ToJson(instruction, TimingOf(block, instruction)));
    std::vector<double> edges;
    edges.reserve(block.successors.size());
    for (const uint64_t next : block.successors)
      edges.push_back(EdgeCycles(block, next));
    list.push_back({{"address", block.address()},
                    {"instructions", block.code.size()},
                    {"cycles", block.delay.cycles},
                    {"delay_ns", Nanoseconds(block, target)},
                    {"successors", block.successors},
                    {"successor_cycles", edges},
                    {"code", std::move(code)}});
  }
  return {{"name", function.name},
          {"section", function.section->name},
          {"address", function.begin},
          {"bytes", function.end - function.begin},
          {"blocks", std::move(list)}};
}

std::string Dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

StatusOr<Target> ChooseTarget(const ListingRequest& request,
                              const ElfFile& elf) {
  if (!request.target.empty())
    return LoadTarget(request.target, request.overrides);
  const std::string_view built_for = BuiltFor(elf);
  if (!built_for.empty()) return ParseTarget(built_for, request.overrides);
  const InstructionSet* isa = FindInstructionSetOfElf(elf.machine());
  if (isa == nullptr) return UnsupportedInstructionSet(request.path);
  return LoadTarget(isa->conventions().default_target, request.overrides);
}

StatusOr<ElfFile> TargetElf(ElfFile given, const std::string& path,
                            const InstructionSet& isa) {
  StatusOr<ElfFile> elf = std::move(given);
  if (HasTargetObjects(*elf)) {
    StatusOr<std::string> linked = LinkTargetBinary(*elf);
    if (!linked.ok()) return linked.status();
    elf = ElfFile::Parse(*std::move(linked), path);
  }
  if (elf.ok() && elf->machine() != isa.conventions().elf_machine) {
    return Failure(absl::StrCat(
        path, " holds no ", std::string(isa.conventions().name),
        " code; give the target's binary or a program that rtshim-cc built, "
        "or name its target with --target"));
  }
  return elf;
}

}  // namespace

Status WriteListing(const ListingRequest& request, std::ostream& out) {
  StatusOr<ElfFile> elf = ElfFile::Open(request.path);
  if (!elf.ok()) return elf.status();
  const StatusOr<Target> chosen = ChooseTarget(request, *elf);
  if (!chosen.ok()) return chosen.status();
  const Target& target = *chosen;
  const InstructionSet* isa = &InstructionSetOf(target.cpu.isa);
  StatusOr<const CoreTable*> table = nullptr;
  if (target.cpu.timing == CpuTiming::kPipeline)
    table = FindCoreTable(target.cpu.isa, target.cpu.model);
  if (!table.ok()) return table.status();
  elf = TargetElf(*std::move(elf), request.path, *isa);
  if (!elf.ok()) return elf.status();
  std::vector<FunctionRange> functions = FindFunctions(*elf, *isa);
  Names names;
  for (const FunctionRange& function : functions) {
    if (!elf->is_object()) names[function.begin] = Demangled(function.name);
  }
  for (const std::string& name : request.functions) {
    if (std::ranges::none_of(
            functions, [&](const auto& f) { return IsCalled(f, name); })) {
      return Failure(absl::StrCat(
          request.path, " has no function '", name,
          "'; it may have been inlined, so list all without --function"));
    }
  }
  std::erase_if(functions, [&](const FunctionRange& function) {
    return !request.functions.empty() &&
           std::ranges::none_of(request.functions, [&](const auto& name) {
             return IsCalled(function, name);
           });
  });

  // One function at a time, since a whole library's listing is large.
  if (request.json) {
    std::string head = Dump({{"format", kListingFormat},
                             {"file", request.path},
                             {"target", target.name},
                             {"isa", isa->conventions().name}});
    head.pop_back();
    out << head << ",\"functions\":[";
  } else {
    out << request.path << " on " << target.name << "\n";
  }
  const char* separator = "\n";
  for (const FunctionRange& function : functions) {
    std::vector<BasicBlock> blocks = SplitIntoBlocks(*elf, *isa, function);
    if (*table != nullptr) TimeBlocks(**table, blocks);
    if (request.json) {
      out << std::exchange(separator, ",\n")
          << Dump(ToJson(function, blocks, target));
    } else {
      WriteText(function, blocks, names, target, out);
    }
  }
  if (request.json) out << "\n]}\n";
  return OkStatus();
}

}  // namespace rtshim::annotate
