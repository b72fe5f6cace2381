#include "annotate/calibrate/fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <unordered_map>

namespace rtshim::annotate {
namespace {

// One source function as it was compiled once: out of line, or inlined at one
// place.
struct Instance {
  Instance(const Frames& frames, size_t depth, const std::string& symbol)
      : function(frames[depth].function),
        callers(frames.begin() + depth + 1, frames.end()),
        symbol(symbol) {}

  auto operator<=>(const Instance&) const = default;

  std::string function;
  Frames callers;
  std::string symbol;
};

bool SameCall(const Frame& a, const Frame& b) {
  return a.function == b.function && a.line == b.line;
}

// Whether one is inlined through the calls of the other, and perhaps more.
bool Agree(const Instance& a, const Instance& b) {
  const auto ends = std::ranges::mismatch(a.callers, b.callers, SameCall);
  return ends.in1 == a.callers.end() || ends.in2 == b.callers.end();
}

// How often the segments of one place ran together. The compiler may have
// copied the code to several paths, or unrolled it. Equal counts may also be
// those of segments on one path.
struct Copies {
  double all = 0;
  double of_unequal_counts = 0;
};

// An item that lies in an instance, or `depth` inlined calls below it.
struct Member {
  const Tally::Item* item;
  Frame frame;
  size_t depth;
  Copies copies;
};

struct HostInstance {
  std::vector<Member> members;
  double cost = 0;
  bool has_exact_match = false;  // The binary has just the same instance.
  double matches_cost = 0;  // Of the binary's instances that it stands for.
};

struct TargetInstance {
  double cost = 0;
  std::vector<HostInstance*> matches;
  double matches_cost = 0;
};

// The instructions of one block that belong to one instance.
struct Piece {
  const CountedBlock* block;
  std::vector<const Frames*> positions;
  double instructions;
  bool is_library;
};

// The nearness of code that is inlined at the same line.
constexpr double kInlined = 0.3;

bool HasLines(const Piece& piece) {
  return !piece.positions.front()->front().file.empty();
}

// How much a count that is `ratio` times the expected one speaks for an item.
double Likeness(double ratio) {
  constexpr double kSame = 0.005;
  constexpr double kWidestLoop = 32;
  const double distance = std::abs(std::log(ratio)) + kSame;
  return std::min(ratio, kWidestLoop) / (distance * std::sqrt(distance));
}

double CostOf(const Tally::Item& item) {
  return static_cast<double>(item.count) * item.instructions;
}

// `expected` is the count that an item of just the same code would have.
// `nearness` is 1 on the same line.
double Weight(const Member& member, const Piece& piece, double expected,
              double nearness) {
  const Tally::Item& item = *member.item;
  constexpr double kOtherKind = 0.1;
  const double ratio = static_cast<double>(item.count) / expected;
  const double size = std::max(std::abs(item.instructions), 0.5);
  const double own_cost = piece.instructions / piece.block->count;
  // One compiler made a call, as to memset, of what is a loop for the other.
  if (piece.is_library == item.callee.empty()) {
    const double its_cost = size * ratio;
    return kOtherKind * nearness * nearness *
           (piece.is_library ? its_cost : std::min(its_cost, own_cost));
  }
  if (!piece.is_library) {
    double likeness = Likeness(ratio);
    for (const double sum :
         {member.copies.all, member.copies.of_unequal_counts}) {
      if (nearness < kInlined) break;
      const double share = static_cast<double>(item.count) / sum;
      likeness = std::max(likeness, std::sqrt(share) * Likeness(ratio / share));
    }
    return nearness * size * likeness;
  }
  // Of two calls that are made as often, the one that costs about as much.
  constexpr double kModelError = 0.3;
  const double surprise = std::abs(std::log(own_cost / size));
  return nearness * nearness * own_cost * Likeness(ratio) * kModelError /
         (kModelError + surprise);
}

double Nearness(const Member& member, const std::set<Frame>& lines,
                const Piece& piece) {
  constexpr double kOtherLine = 0.1;
  int distance = 30;
  for (const Frame& frame : lines) {
    if (frame.file.empty()) distance = 0;
    if (frame.file == member.frame.file)
      distance = std::min(distance, std::abs(frame.line - member.frame.line));
  }
  return (distance == 0 ? 1 : kOtherLine / (distance * distance)) *
         (member.depth == 0 || piece.is_library ? 1 : kInlined);
}

// The lines that the piece has in the function `depth` calls further out. Code
// counts all of its block, which runs as one.
std::set<Frame> LinesOf(const Piece& piece, size_t depth) {
  const Frames& own = *piece.positions.front();
  std::set<Frame> lines = {own[depth]};
  if (piece.is_library) return lines;
  const size_t outer = own.size() - depth;
  for (const Frames& frames : piece.block->instructions) {
    if (frames.size() >= outer &&
        std::equal(own.rbegin(), own.rbegin() + outer - 1, frames.rbegin())) {
      lines.insert(frames[frames.size() - outer]);
    }
  }
  return lines;
}

std::map<int, Copies> CopiesByPlace(const Tally::Function& function) {
  std::map<int, Copies> copies;
  std::set<std::pair<int, int64_t>> seen;
  for (const Tally::Item& item : function.items) {
    if (item.count <= 0 || !item.callee.empty()) continue;
    const auto count = static_cast<double>(item.count);
    copies[item.place].all += count;
    if (seen.emplace(item.place, item.count).second)
      copies[item.place].of_unequal_counts += count;
  }
  return copies;
}

class Matcher {
 public:
  Matcher(const Tally& tally, const std::vector<CountedBlock>& blocks) {
    for (const CountedBlock& block : blocks) AddBlock(block);
    for (const Tally::Module& module : tally.modules) {
      for (const Tally::Function& function : module.functions) {
        host_symbols_.insert(function.symbol);
        std::map<int, Copies> copies = CopiesByPlace(function);
        for (const Tally::Item& item : function.items) {
          if (item.count > 0)
            AddItem(item, FramesOf(module, item.place), function.symbol,
                    copies[item.place]);
        }
      }
    }
    for (auto& [instance, target] : target_) FindExactMatches(instance, target);
    for (auto& [instance, target] : target_) FindMatches(instance, target);
    for (const Piece& piece : pieces_) FindAnchors(piece);
    for (const Piece& piece : pieces_) Assign(piece);
  }

  double AssignedTo(const Tally::Item& item) const {
    const auto found = assigned_.find(&item);
    return found == assigned_.end() ? 0 : found->second;
  }
  double unassigned() const { return unassigned_; }
  double shared() const {
    return code_cost_ > 0 ? 1 - (orphans_cost_ / code_cost_) : 0;
  }

 private:
  void AddPiece(Piece piece) {
    const Frames& frames = *piece.positions.front();
    for (size_t depth = 0; depth < frames.size(); ++depth) {
      target_[{frames, depth, piece.block->symbol}].cost += piece.instructions;
      target_files_[frames[depth].function].insert(frames[depth].file);
    }
    pieces_.push_back(std::move(piece));
  }

  void AddBlock(const CountedBlock& block) {
    std::map<Instance, std::vector<const Frames*>> parts;
    for (const Frames& frames : block.instructions)
      parts[{frames, 0, block.symbol}].push_back(&frames);
    for (const auto& [instance, positions] : parts) {
      AddPiece({&block, positions,
                block.count * static_cast<double>(positions.size()), false});
    }
    if (block.in_libraries > 0)
      AddPiece(
          {&block, {&block.instructions.back()}, block.in_libraries, true});
  }

  void AddItem(const Tally::Item& item, const Frames& frames,
               const std::string& symbol, Copies copies) {
    order_[&item] = static_cast<int>(items_.size());
    items_.push_back(&item);
    bool is_known = false;
    for (size_t depth = 0; depth < frames.size(); ++depth) {
      HostInstance& instance =
          host_[frames[depth].function][{frames, depth, symbol}];
      instance.members.push_back({&item, frames[depth], depth, copies});
      instance.cost += std::abs(CostOf(item)) + 1;
      const auto files = target_files_.find(frames[depth].function);
      is_known |= files != target_files_.end() &&
                  (files->second.contains("") ||
                   files->second.contains(frames[depth].file));
    }
    if (!is_known) orphans_.push_back({&item, frames.front(), 0, copies});
    if (!item.callee.empty()) return;
    code_cost_ += std::abs(CostOf(item));
    if (!is_known) orphans_cost_ += std::abs(CostOf(item));
  }

  // Compilers spell a few symbols differently, such as those of lambdas.
  bool MatchExactly(const Instance& target, const Instance& host) const {
    return std::ranges::equal(target.callers, host.callers, SameCall) &&
           (target.symbol == host.symbol ||
            !host_symbols_.contains(target.symbol));
  }

  void FindExactMatches(const Instance& instance, TargetInstance& target) {
    for (auto& [other, host] : host_[instance.function]) {
      if (!MatchExactly(instance, other)) continue;
      host.has_exact_match = true;
      target.matches.push_back(&host);
    }
  }

  void FindMatches(const Instance& instance, TargetInstance& target) {
    for (const bool even_taken : {false, true}) {
      if (even_taken && !target.matches.empty()) break;
      for (auto& [other, host] : host_[instance.function]) {
        if ((even_taken || !host.has_exact_match) && Agree(instance, other))
          target.matches.push_back(&host);
      }
    }
    for (HostInstance* host : target.matches) {
      host->matches_cost += target.cost;
      target.matches_cost += host->cost;
    }
  }

  // Without lines, a block that ran just as often as some segments tells where
  // in the source its neighbours are.
  void FindAnchors(const Piece& piece) {
    constexpr double kLeastCount = 20;
    if (piece.is_library || HasLines(piece) || piece.block->count < kLeastCount)
      return;
    const auto is_as_frequent = [&](const Tally::Item* item) {
      return std::abs(static_cast<double>(item->count) / piece.block->count -
                      1) < 0.03;
    };
    for (const Tally::Item* item : items_) {
      if (is_as_frequent(item)) anchors_[piece.block].push_back(item);
    }
  }

  // The segments of the anchors on either side. Blocks are in address order.
  std::vector<const Tally::Item*> AnchorsNear(const CountedBlock* block) const {
    std::vector<const Tally::Item*> items;
    const auto add = [&](auto anchor) {
      if (anchor->first->symbol != block->symbol) return;
      items.insert(items.end(), anchor->second.begin(), anchor->second.end());
    };
    const auto next = anchors_.lower_bound(block);
    if (next != anchors_.end()) add(next);
    if (next != anchors_.begin()) add(std::prev(next));
    return items;
  }

  // Squared, so that the best candidates take nearly all.
  void Propose(const Tally::Item& item, double weight) {
    if (!near_.empty()) {
      int distance = 30;
      for (const Tally::Item* anchor : near_) {
        distance = std::min(distance, std::abs(order_[anchor] - order_[&item]));
      }
      weight /= 1 + (distance * distance / 4.0);
    }
    weights_.emplace_back(&item, weight * weight);
  }

  // False if the piece is part of a spin loop, whose count means nothing.
  bool ProposeMembers(const Piece& piece, size_t depth) {
    constexpr double kPerCaller = 0.2;
    const TargetInstance& target =
        target_.at({*piece.positions.front(), depth, piece.block->symbol});
    const std::set<Frame> lines = LinesOf(piece, depth);
    for (const HostInstance* host : target.matches) {
      const double share = host->cost / target.matches_cost;
      const double expected =
          piece.block->count * share * host->matches_cost / target.cost;
      for (const Member& member : host->members) {
        const double nearness = Nearness(member, lines, piece);
        if (member.item->spins && nearness == 1 && depth == 0 &&
            HasLines(piece) &&
            (piece.is_library || member.item->callee.empty())) {
          return false;
        }
        if (member.item->spins) continue;
        Propose(*member.item, std::sqrt(share) * std::pow(kPerCaller, depth) *
                                  Weight(member, piece, expected, nearness));
      }
    }
    return true;
  }

  void Assign(const Piece& piece) {
    const Frames& frames = *piece.positions.front();
    weights_.clear();
    near_ = piece.is_library ? decltype(near_)() : AnchorsNear(piece.block);
    for (size_t depth = 0; depth < frames.size(); ++depth) {
      if (!ProposeMembers(piece, depth)) return;
    }
    // Without lines, they may well be what the binary's compiler inlined.
    const double nearness = HasLines(piece) ? 0.03 : 0.5;
    for (const Member& orphan : orphans_) {
      if (!orphan.item->spins)
        Propose(*orphan.item,
                Weight(orphan, piece, piece.block->count, nearness));
    }
    double total = 0;
    for (const auto& [item, weight] : weights_) total += weight;
    if (total == 0) unassigned_ += piece.instructions;
    for (const auto& [item, weight] : weights_) {
      if (weight > total * 1e-9)
        assigned_[item] += piece.instructions * weight / total;
    }
  }

  std::vector<Piece> pieces_;
  std::map<Instance, TargetInstance> target_;
  std::map<std::string, std::set<std::string>> target_files_;  // By function.
  std::map<std::string, std::map<Instance, HostInstance>> host_;
  std::set<std::string> host_symbols_;
  // In functions that the binary does not have, such as the portable version of
  // one that it has for NEON.
  std::vector<Member> orphans_;
  std::vector<const Tally::Item*>
      items_;  // Those that ran, in the code's order.
  std::unordered_map<const Tally::Item*, int> order_;
  std::map<const CountedBlock*, std::vector<const Tally::Item*>> anchors_;
  double code_cost_ = 0;
  double orphans_cost_ = 0;

  std::vector<std::pair<const Tally::Item*, double>> weights_;
  std::vector<const Tally::Item*> near_;
  std::map<const Tally::Item*, double> assigned_;
  double unassigned_ = 0;
};

// Of the segments that ran.
struct Sums {
  void Add(const Tally::Function& function, const Matcher& matcher) {
    for (const Tally::Item& item : function.items) {
      if (item.count <= 0 || item.spins || !item.callee.empty()) continue;
      rebuilt += CostOf(item);
      cycles += static_cast<double>(item.count) * item.cycles;
      binary += matcher.AssignedTo(item);
    }
  }

  double rebuilt = 0;
  double cycles = 0;
  double binary = 0;
};

Calibration::Function CostsOf(const Tally::Function& function,
                              const Matcher& matcher, const Sums& whole,
                              double& startup) {
  // A function that ran less than this says little of its other paths.
  constexpr double kTelling = 1000;
  constexpr double kMostCost = 1e6;
  Sums sums;
  sums.Add(function, matcher);
  if (sums.rebuilt < kTelling) sums = whole;
  const double factor = std::clamp(sums.binary / sums.rebuilt, 0.25, 4.0);
  Calibration::Function costs = {function.symbol};
  for (const Tally::Item& item : function.items) {
    const bool is_call = !item.callee.empty();
    const double unit =
        is_call ? CostOf(item) : static_cast<double>(item.count);
    double cost = is_call ? 1 : item.instructions * (item.spins ? 1 : factor);
    if (!item.spins && item.count > 0) {
      cost =
          unit > 0 ? std::min(matcher.AssignedTo(item) / unit, kMostCost) : 1;
      startup += matcher.AssignedTo(item) - (cost * unit);
    }
    cost = std::round(cost * 1e4) / 1e4;
    (is_call ? costs.calls : costs.instructions)
        .push_back(static_cast<float>(cost));
    if (is_call) continue;
    // What is added or taken away runs as fast as the rest of the function.
    costs.cycles.push_back(static_cast<float>(
        item.cycles +
        ((cost - item.instructions) * sums.cycles / sums.rebuilt)));
  }
  return costs;
}

}  // namespace

Fit FitCosts(const Tally& tally, const std::vector<CountedBlock>& blocks,
             double startup) {
  const Matcher matcher(tally, blocks);
  Sums whole = {1, 1, 1};
  for (const Tally::Module& module : tally.modules) {
    for (const Tally::Function& function : module.functions)
      whole.Add(function, matcher);
  }
  Fit fit;
  fit.shared = matcher.shared();
  startup += matcher.unassigned();
  for (const Tally::Module& module : tally.modules) {
    Calibration::Module& costs =
        fit.calibration.modules.emplace_back(module.source, module.fingerprint);
    for (const Tally::Function& function : module.functions) {
      costs.functions.push_back(CostsOf(function, matcher, whole, startup));
      Fit::Function& totals = fit.functions.emplace_back(function.symbol);
      for (const Tally::Item& item : function.items) {
        totals.rebuilt += CostOf(item);
        totals.binary += item.spins ? CostOf(item) : matcher.AssignedTo(item);
      }
    }
  }
  fit.calibration.startup = std::max(startup, 0.0);
  return fit;
}

}  // namespace rtshim::annotate
