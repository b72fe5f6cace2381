#include "annotate/compiler/access_plan.h"

#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Operator.h>
#include <llvm/IR/PatternMatch.h>

#include <algorithm>
#include <limits>
#include <map>

namespace rtshim::annotate {
namespace {

// A longer copy or fill becomes a range.
constexpr uint64_t kLongestInlineCopy = 4 * kLongestRecord;
constexpr int64_t kBytesPerCopyAccess = 16;

// Pointers with the same terms lie a constant way apart.
struct LinearAddress {
  std::vector<std::pair<const llvm::Value*, int64_t>> terms;
  int64_t offset = 0;
};

LinearAddress Linearize(const llvm::Value* pointer,
                        const llvm::DataLayout& layout) {
  namespace match = llvm::PatternMatch;
  constexpr int kMostSteps = 6;
  llvm::MapVector<llvm::Value*, llvm::APInt> indices;
  llvm::APInt offset(64, 0);
  for (int i = 0; i < kMostSteps; ++i) {
    const auto* step = llvm::dyn_cast<llvm::GEPOperator>(pointer);
    if (step == nullptr || !step->collectOffset(layout, 64, indices, offset))
      break;
    pointer = step->getPointerOperand();
  }
  LinearAddress address = {.terms = {{pointer, 1}}};
  for (auto [index, scale] : indices) {
    llvm::Value* rest = nullptr;
    const llvm::APInt* constant = nullptr;
    while (index->getType()->isIntegerTy(64) &&
           match::match(index, match::m_AddLike(match::m_Value(rest),
                                                match::m_APInt(constant)))) {
      index = rest;
      offset += *constant * scale;
    }
    address.terms.emplace_back(index, scale.getSExtValue());
  }
  address.offset = offset.getSExtValue();
  return address;
}

class DataPlanner {
 public:
  DataPlanner(const llvm::DataLayout& layout, AccessPlan& plan)
      : layout_(layout), plan_(plan) {}

  void Visit(llvm::BasicBlock& block) {
    open_.clear();
    for (llvm::Instruction& instruction : block) {
      // Another thread may run here, and must find the records where they are.
      const bool separates = instruction.isAtomic() ||
                             instruction.isVolatile() || CallsOut(instruction);
      if (separates) open_.clear();
      Visit(instruction);
      if (separates) open_.clear();
    }
  }

 private:
  struct Open {
    const llvm::Instruction* at;
    size_t index;
    int64_t origin;  // The linear offset of its pointer.
  };

  void Visit(llvm::Instruction& at) {
    using enum abi::SiteKind;
    if (auto* load = llvm::dyn_cast<llvm::LoadInst>(&at)) {
      Add(at, kLoad, load->getPointerOperand(), SizeOf(*load));
    } else if (auto* store = llvm::dyn_cast<llvm::StoreInst>(&at)) {
      Add(at, kStore, store->getPointerOperand(),
          SizeOf(*store->getValueOperand()));
    } else if (llvm::isa<llvm::AtomicRMWInst, llvm::AtomicCmpXchgInst>(at)) {
      // The store takes the line, and the load waits for it.
      for (const abi::SiteKind kind : {kStore, kLoad}) {
        Add(at, kind, at.getOperand(0), SizeOf(*at.getOperand(1)));
      }
    } else if (auto* call = llvm::dyn_cast<llvm::CallBase>(&at)) {
      if (!AddShortCopy(*call)) PlanLibraryRanges(*call, plan_);
    }
  }

  bool AddShortCopy(llvm::CallBase& call) {
    auto* copy = llvm::dyn_cast<llvm::MemIntrinsic>(&call);
    const auto* length =
        copy == nullptr ? nullptr
                        : llvm::dyn_cast<llvm::ConstantInt>(copy->getLength());
    if (length == nullptr || length->getZExtValue() > kLongestInlineCopy)
      return false;
    if (auto* transfer = llvm::dyn_cast<llvm::MemTransferInst>(copy)) {
      Add(call, abi::SiteKind::kLoad, transfer->getRawSource(),
          length->getSExtValue());
    }
    Add(call, abi::SiteKind::kStore, copy->getRawDest(),
        length->getSExtValue());
    return true;
  }

  int64_t SizeOf(const llvm::Value& value) const {
    return static_cast<int64_t>(
        layout_.getTypeStoreSize(value.getType()).getKnownMinValue());
  }

  // Registers hold 16 bytes at most, so a longer value takes several accesses.
  void Add(const llvm::Instruction& at, abi::SiteKind kind,
           llvm::Value* pointer, int64_t bytes) {
    if (pointer->getType()->getPointerAddressSpace() != 0) return;
    const LinearAddress address = Linearize(pointer, layout_);
    std::vector<Open>& open = open_[{kind, address.terms}];
    for (int64_t done = 0; done < bytes; done += kBytesPerCopyAccess) {
      const int64_t piece = std::min(bytes - done, kBytesPerCopyAccess);
      const auto absorbs = [&](const Open& other) {
        return plan_[other.at][other.index].Absorb(
            address.offset + done - other.origin, piece);
      };
      if (llvm::any_of(llvm::reverse(open), absorbs)) continue;
      open.push_back({&at, plan_[&at].size(), address.offset});
      plan_[&at].push_back(
          {.kind = kind, .pointer = pointer, .offset = done, .bytes = piece});
      constexpr size_t kMostOpen = 16;
      if (open.size() > kMostOpen) open.erase(open.begin());
    }
  }

  const llvm::DataLayout& layout_;
  AccessPlan& plan_;
  std::map<std::pair<abi::SiteKind, decltype(LinearAddress::terms)>,
           std::vector<Open>>
      open_;
};

}  // namespace

// The gap stays below a line of any usual size, so no line is touched in vain.
bool PlannedAccess::Absorb(int64_t other_offset, int64_t other_bytes) {
  constexpr int64_t kLongestGap = 31;
  const int64_t begin = std::min(offset, other_offset);
  const int64_t span =
      std::max(offset + bytes, other_offset + other_bytes) - begin;
  if (span <= 0 ||
      span > std::min(kLongestRecord, bytes + other_bytes + kLongestGap) ||
      count == std::numeric_limits<decltype(abi::AccessSite::count)>::max()) {
    return false;
  }
  offset = begin;
  bytes = span;
  ++count;
  return true;
}

bool CallsOut(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  return call != nullptr && !call->isInlineAsm() &&
         !llvm::isa<llvm::IntrinsicInst>(call);
}

void PlanDataAccesses(llvm::Function& function, AccessPlan& plan) {
  DataPlanner planner(function.getDataLayout(), plan);
  for (llvm::BasicBlock& block : function) planner.Visit(block);
}

}  // namespace rtshim::annotate
