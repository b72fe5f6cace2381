#include "annotate/binary/blocks.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <map>
#include <set>

namespace rtshim::annotate {
namespace {

std::vector<Instruction> Decode(const InstructionSet& isa,
                                const FunctionRange& range) {
  const ElfFile::Section& section = *range.section;
  std::vector<Instruction> code =
      isa.Decode(section.bytes.substr(range.begin - section.address,
                                      range.end - range.begin),
                 range.begin);
  for (Instruction& instruction : code) {
    // The linker has yet to fill it in.
    if (std::ranges::binary_search(section.relocated, instruction.address)) {
      instruction.destination.reset();
    }
  }
  return code;
}

struct SectionSymbols {
  std::map<uint64_t, const ElfFile::Symbol*> functions;
  std::map<uint64_t, bool> is_data;  // From each mapping symbol on.
};

// Code without a symbol. Alignment padding is left out.
void AddNameless(const InstructionSet& isa, FunctionRange gap,
                 std::vector<FunctionRange>& functions) {
  const std::vector<Instruction> code = Decode(isa, gap);
  const bool is_padding = std::ranges::all_of(code, [](const Instruction& i) {
    return i.mnemonic == "nop" || i.mnemonic == kUnknownMnemonic ||
           i.flow == Flow::kTrap;
  });
  if (is_padding) return;
  std::set<uint64_t> ends = {gap.end};
  for (const Instruction& instruction : code) {
    if (instruction.flow == Flow::kCall &&
        instruction.destination > gap.begin &&
        instruction.destination < gap.end) {
      ends.insert(*instruction.destination);
    }
  }
  for (const uint64_t end : ends) {
    gap.name = absl::StrFormat("%s+0x%x", gap.section->name,
                               gap.begin - gap.section->address);
    gap.end = end;
    functions.push_back(gap);
    gap.begin = end;
  }
}

void AddSection(const InstructionSet& isa, const ElfFile::Section& section,
                const SectionSymbols& symbols,
                std::vector<FunctionRange>& functions) {
  const uint64_t section_end = section.address + section.bytes.size();
  std::set<uint64_t> cuts = {section_end};
  for (const auto& [address, symbol] : symbols.functions) {
    cuts.insert(
        {address, std::clamp(address + symbol->size, address, section_end)});
  }
  bool in_data = false;
  for (const auto& [address, is_data] : symbols.is_data) {
    if (std::exchange(in_data, is_data) != is_data) cuts.insert(address);
  }
  in_data = false;
  uint64_t begin = section.address;
  const ElfFile::Symbol* owner = nullptr;
  for (const uint64_t end : cuts) {
    if (symbols.is_data.contains(begin)) in_data = symbols.is_data.at(begin);
    if (symbols.functions.contains(begin)) {
      owner = symbols.functions.at(begin);
    } else if (owner != nullptr && begin >= owner->address + owner->size) {
      owner = nullptr;
    }
    if (begin < end && !in_data) {
      if (owner != nullptr) {
        functions.push_back({owner->name, &section, begin, end});
      } else {
        AddNameless(isa, {"", &section, begin, end}, functions);
      }
    }
    begin = end;
  }
}

}  // namespace

std::vector<FunctionRange> FindFunctions(const ElfFile& elf,
                                         const InstructionSet& isa) {
  std::vector<SectionSymbols> symbols(elf.sections().size());
  for (const ElfFile::Symbol& symbol : elf.symbols()) {
    const ElfFile::Section& section = elf.sections()[symbol.section];
    if (symbol.address - section.address >= section.bytes.size()) continue;
    SectionSymbols& own = symbols[symbol.section];
    if (symbol.is_function) {
      // Of several names, the shortest is usually the public one.
      const ElfFile::Symbol*& best = own.functions[symbol.address];
      if (best == nullptr || symbol.name.size() < best->name.size())
        best = &symbol;
    } else if (symbol.name.starts_with('$')) {
      own.is_data[symbol.address] = symbol.name.starts_with("$d");
    }
  }
  std::vector<FunctionRange> functions;
  for (size_t i = 0; i < symbols.size(); ++i) {
    const ElfFile::Section& section = elf.sections()[i];
    if (section.executable &&
        section.address + section.bytes.size() > section.address) {
      AddSection(isa, section, symbols[i], functions);
    }
  }
  return functions;
}

std::vector<BasicBlock> SplitIntoBlocks(const ElfFile& elf,
                                        const InstructionSet& isa,
                                        const FunctionRange& function) {
  std::vector<Instruction> code = Decode(isa, function);
  const auto is_inside = [&](uint64_t address) {
    return address >= function.begin && address < function.end;
  };
  std::set<uint64_t> leaders = {function.begin};
  std::map<uint64_t, std::vector<uint64_t>> jumps;
  for (size_t i = 0; i < code.size(); ++i) {
    const Instruction& instruction = code[i];
    if (instruction.flow == Flow::kNext) continue;
    leaders.insert(instruction.address + instruction.size);
    std::vector<uint64_t>& destinations = jumps[instruction.address];
    if (instruction.flow == Flow::kIndirectJump) {
      destinations = isa.JumpTable(std::span(code).first(i + 1), elf);
    } else if (instruction.flow != Flow::kCall && instruction.destination) {
      destinations = {*instruction.destination};
    }
    leaders.insert(destinations.begin(), destinations.end());
  }

  std::vector<BasicBlock> blocks;
  for (Instruction& instruction : code) {
    if (leaders.contains(instruction.address)) blocks.emplace_back();
    blocks.back().code.push_back(std::move(instruction));
  }
  for (BasicBlock& block : blocks) {
    const Instruction& last = block.code.back();
    std::set<uint64_t> next(jumps[last.address].begin(),
                            jumps[last.address].end());
    if (last.flow == Flow::kNext || last.flow == Flow::kCall ||
        last.flow == Flow::kConditionalJump) {
      next.insert(last.address + last.size);
    }
    std::ranges::copy_if(next, std::back_inserter(block.successors), is_inside);
    block.delay = Delay(block.code);
  }
  return blocks;
}

}  // namespace rtshim::annotate
