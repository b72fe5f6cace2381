#include "annotate/calibrate/source_map.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <set>

#include "annotate/binary/process.h"
#include "annotate/isa/isa.h"

namespace rtshim::annotate {
namespace {

std::string FileName(const std::string& path) {
  return path.substr(path.rfind('/') + 1);
}

// "sort" from "sort<int*>".
std::string WithoutArguments(const std::string& name) {
  return name.substr(
      0, name.find_first_of("<[", name.starts_with("operator") ? 10 : 1));
}

// "f" from "f.constprop.0".
std::string WithoutSuffix(const std::string& symbol) {
  return symbol.substr(0, symbol.find('.', 1));
}

// "sort" from the symbol of "void std::sort<int*>(int*, int*)".
std::string FunctionOf(const std::string& symbol) {
  if (!symbol.starts_with("_Z")) return symbol;
  std::string name;
  int depth = 0;
  for (const char c : Demangled(symbol)) {
    if (name.ends_with("::operator")) return "operator";
    if (c == '<' || c == '(' || c == '[' || c == '{') ++depth;
    if (depth == 0) name += c;
    if (c == '>' || c == ')' || c == ']' || c == '}') --depth;
  }
  name = name.substr(0, name.rfind(" const"));
  return name.substr(name.find_last_of(": ") + 1);
}

// llvm-symbolizer gives a line with the function and one with FILE:LINE:COLUMN
// for each frame.
Frames ParseFrames(absl::string_view text) {
  const std::vector<std::string> lines = absl::StrSplit(text, '\n');
  Frames frames;
  for (size_t i = 0; i + 1 < lines.size(); i += 2) {
    const std::string position =
        lines[i + 1].substr(0, lines[i + 1].rfind(':'));
    const size_t colon = position.rfind(':');
    Frame frame = {WithoutArguments(lines[i]),
                   FileName(position.substr(0, colon))};
    if (frame.function == "??" ||
        !absl::SimpleAtoi(position.substr(colon + 1), &frame.line))
      continue;
    frames.push_back(std::move(frame));
  }
  if (std::ranges::all_of(frames,
                          [](const Frame& frame) { return frame.line == 0; }))
    return {};
  return frames;
}

}  // namespace

Frames FramesOf(const Tally::Module& module, int place) {
  Frames frames;
  for (; place >= 0; place = module.places[place].inlined_at) {
    const Tally::Place& at = module.places[place];
    frames.push_back(
        {WithoutArguments(at.function), FileName(at.file), at.line});
  }
  return frames;
}

StatusOr<std::map<uint64_t, Frames>> SourceMap::LookUp(
    std::vector<uint64_t> addresses) const {
  std::ranges::sort(addresses);
  addresses.erase(std::ranges::unique(addresses).begin(), addresses.end());
  const MemoryFile questions;
  const MemoryFile answers;
  std::string text;
  for (const uint64_t address : addresses)
    absl::StrAppend(&text, "0x", absl::Hex(address), "\n");
  questions.Write(text);
  const StatusOr<int> status = RunProcess(
      {"llvm-symbolizer-19", "--functions=short", "--no-debuginfod",
       "--obj=" + path_},
      {.input = questions.descriptor(), .output = answers.descriptor()});
  if (!status.ok()) return status.status();
  text = answers.Read();
  const std::vector<absl::string_view> parts = absl::StrSplit(text, "\n\n");
  if (*status != 0 || parts.size() != addresses.size() + 1) {
    return Failure(
        absl::StrCat("llvm-symbolizer-19 cannot read the debug information of ",
                     path_, "; build it again"));
  }
  std::map<uint64_t, Frames> frames;
  for (size_t i = 0; i < addresses.size(); ++i)
    frames[addresses[i]] = ParseFrames(parts[i]);
  return frames;
}

StatusOr<SourceMap> SourceMap::Read(const std::string& path, const ElfFile& elf,
                                    const Tally& tally) {
  std::set<std::string> files;
  std::set<std::string> names;
  for (const Tally::Module& module : tally.modules) {
    files.insert(FileName(module.source));
    for (const Tally::Function& function : module.functions)
      names.insert(function.symbol);
    for (const Tally::Place& place : module.places) {
      files.insert(FileName(place.file));
      names.insert(WithoutArguments(place.function));
    }
  }
  SourceMap map(path, elf);
  map.own_ = FindFunctions(elf, *FindInstructionSetOfElf(elf.machine()));
  map.has_symbols_ = std::ranges::count(elf.sections(), ".symtab",
                                        &ElfFile::Section::name) > 0;
  std::vector<uint64_t> entries;
  entries.reserve(map.own_.size());
  for (const FunctionRange& function : map.own_)
    entries.push_back(function.begin);
  auto frames = map.LookUp(entries);
  if (!frames.ok()) return frames.status();
  const auto is_in_known_file = [&](const FunctionRange& function) {
    const Frames& entry = (*frames)[function.begin];
    return !entry.empty() && files.contains(entry.back().file);
  };
  map.has_lines_ = std::ranges::any_of(map.own_, is_in_known_file);
  std::erase_if(map.own_, [&](const FunctionRange& function) {
    if (function.section->name.find("plt") != std::string::npos) return true;
    if (!map.has_symbols_ || is_in_known_file(function)) return false;
    const std::string symbol = WithoutSuffix(function.name);
    return !names.contains(symbol) &&
           (map.has_lines_ || !names.contains(FunctionOf(symbol)));
  });
  std::ranges::sort(map.own_, {}, &FunctionRange::begin);
  return map;
}

std::vector<BlockTable::Range> SourceMap::OwnCode() const {
  std::vector<BlockTable::Range> ranges;
  ranges.reserve(own_.size());
  for (const FunctionRange& function : own_)
    ranges.push_back({function.begin, function.end});
  return ranges;
}

StatusOr<std::vector<CountedBlock>> SourceMap::Describe(
    std::span<const BlockTable::Block> blocks) const {
  std::map<std::pair<uint64_t, uint32_t>, BlockTable::Block> merged;
  for (const BlockTable::Block& block : blocks) {
    if (block.count == 0) continue;
    const auto [entry, is_new] =
        merged.try_emplace({block.address, block.bytes}, block);
    if (is_new) continue;
    entry->second.count += block.count;
    entry->second.in_libraries += block.in_libraries;
  }
  const InstructionSet& isa = *FindInstructionSetOfElf(elf_->machine());
  std::vector<std::vector<uint64_t>> addresses;
  std::vector<uint64_t> all;
  for (const auto& [key, block] : merged) {
    std::vector<uint64_t>& own = addresses.emplace_back();
    for (const Instruction& instruction :
         isa.Decode(elf_->Read(block.address, block.bytes), block.address)) {
      own.push_back(instruction.address);
    }
    // QEMU knows instructions that Capstone does not.
    own.resize(block.instructions, own.empty() ? block.address : own.back());
    all.insert(all.end(), own.begin(), own.end());
  }
  auto frames = LookUp(std::move(all));
  if (!frames.ok()) return frames.status();

  std::vector<CountedBlock> described;
  for (const auto& [key, block] : merged) {
    const auto function =
        std::ranges::upper_bound(own_, block.address, {}, &FunctionRange::end);
    CountedBlock out = {WithoutSuffix(function->name),
                        {},
                        static_cast<double>(block.count),
                        static_cast<double>(block.in_libraries)};
    Frames last = {{FunctionOf(out.symbol), ""}};
    for (const uint64_t address : addresses[described.size()]) {
      if (const Frames& found = (*frames)[address]; !found.empty())
        last = found;
      out.instructions.push_back(last);
    }
    described.push_back(std::move(out));
  }
  return described;
}

}  // namespace rtshim::annotate
