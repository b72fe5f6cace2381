// A module's segments and charges, and the places in the source that they come
// from. annotate/abi/abi.h says what they mean.

#ifndef RTSHIM_ANNOTATE_COMPILER_CHARGE_TABLES_H_
#define RTSHIM_ANNOTATE_COMPILER_CHARGE_TABLES_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/IR/Function.h>

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "annotate/abi/abi.h"
#include "annotate/pipeline/cost.h"

namespace rtshim::annotate {

// The index of a chain's last segment, or abi::kNone for the empty chain.
using Chain = int32_t;

class ChargeTables {
 public:
  // Where the function begins.
  int32_t PlaceOf(const llvm::Function& function);
  // `otherwise` if the instruction belongs to no line.
  int32_t PlaceOf(const llvm::Instruction& instruction, int32_t otherwise);

  // Gives `chain` with `cost` at its end. Costs in one place share a segment
  // until Seal() is called, which must be done before a chain is copied.
  Chain Extend(Chain chain, Cost cost, int32_t place);
  void Seal() { open_ = abi::kNone; }

  // Of the segments made from now on.
  void set_spins(bool spins) { spins_ = spins; }

  // Gives the index of the first. Each is read at one point of the code only.
  size_t AddCharges(llvm::ArrayRef<abi::Charge> charges);
  void SetCharge(size_t index, abi::Charge charge) { charges_[index] = charge; }

  const std::string& strings() const { return strings_; }
  const std::vector<abi::Place>& places() const { return places_; }
  const std::vector<abi::Segment>& segments() const { return segments_; }
  const std::vector<abi::Charge>& charges() const { return charges_; }

 private:
  int32_t String(llvm::StringRef text);
  int32_t FileOf(const llvm::DIScope& scope);
  int32_t PlaceOf(const llvm::DILocation& location);
  int32_t Add(const abi::Place& place);

  std::string strings_;
  std::vector<abi::Place> places_;
  std::vector<abi::Segment> segments_;
  std::vector<abi::Charge> charges_;
  bool spins_ = false;
  Chain open_ = abi::kNone;
  llvm::StringMap<int32_t> string_offsets_;
  llvm::DenseMap<const llvm::MDNode*, int32_t> known_;  // Files and locations.
  std::map<std::tuple<int, int, int, int>, int32_t> place_indices_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_CHARGE_TABLES_H_
