// What annotated code and the runtime agree on.
//
// Cost. Annotated code subtracts the cycles of each edge that it takes from a
// budget. It adds them up in a register, and subtracts the sum before it calls
// a hook or any code that could look at the time. In every round of a loop or a
// recursion it calls __rtshim_budget_spent() once the budget is no longer
// positive.
//
// Prices. price.h gives their unit. No cost is a constant in the code: each is
// read from the module's `prices`, which the runtime sets when the module
// registers. Code is cut into segments, each a straight piece of one source
// line, and each linked to the one that ran just before it and is still unpaid.
// A price pays for one such chain, less another that a later price will pay for
// in its place. So the runtime can give any segment another cost, and can work
// out how often each ran from how often each price was added. To let it count
// those, a price is only ever read by one of
//
//   addq price(%rip), SUM
//   leaq prices(%rip), TABLE; addq (TABLE,INDEX,8), SUM
//
// Calls. Where the target's code calls a function that the module does not
// define, annotated code calls __rtshim_before_call() while the call site is
// active. For the functions of library_calls.inc it first stores the arguments
// in the host's state, and calls the hooks that are named there.
//
// Guesses. Code without a target form, and code that the target's compiler
// would replace, stores its function's name in the host's state as it runs. It
// reads the name from the module's `guessed_names`.
//
// Order. Before an atomic, a fence, or a volatile access that another thread
// could see, it calls __rtshim_order() if the budget is at or below
// `order_limit`. Above the limit nothing else in the simulation is due yet.
//
// TLS. Changing the FS base can cost microseconds, so the runtime may resume
// annotated code with another thread's, and then sets `tls_stale`. Only
// __rtshim_order(), __rtshim_spin() and calls can make it stale;
// __rtshim_budget_spent() always returns with the right one. While it is set,
// annotated code calls __rtshim_reach() with the address before it calls, or
// returns to, code that may not be annotated, and with null before it uses TLS.
// A parallel simulation also sets it, at any hook, to hear of those calls.

#ifndef RTSHIM_ANNOTATE_ABI_ABI_H_
#define RTSHIM_ANNOTATE_ABI_ABI_H_

#include <cstdint>

#include "annotate/abi/memory_abi.h"

namespace rtshim::abi {

inline constexpr uint32_t kVersion = 2;

// The section that holds the annotated functions of a program or library, but
// for those that were given sections of their own.
inline constexpr char kTextSection[] = "rtshim_text";

inline constexpr int kMaxArguments = 16;

// In place of an index.
inline constexpr int32_t kNone = -1;

// One for each host thread, at its GS base (LLVM's address space 256).
struct HostState {
  int64_t budget;
  int64_t order_limit;
  uint8_t tls_stale;
  uint64_t cycle_counter;  // Scratch for inline assembly that held an rdtsc.
  int64_t estimated;  // Estimated functions add what they take from the budget.
  // Integers are sign-extended, and every floating-point type is a double.
  int64_t result;
  int64_t arguments[kMaxArguments];
  Record* records;  // Where the next one goes.
  // The latest of each kind of guessed code. The runtime clears them.
  const char* estimated_function;
  const char* target_only_function;
};

// A line of source. Names are offsets into Module::strings.
struct Place {
  int32_t function;
  int32_t file;
  int32_t line;
  int32_t inlined_at;  // An earlier place.
};

struct Segment {
  int32_t previous;  // An earlier segment.
  int32_t place;
  float instructions;  // A correction may be negative.
  float cycles;       // On the pipeline of the CPU that the code was built for.
  int32_t spins = 0;  // Whether it is in a loop that may only wait.
};

// The last segments of two chains.
struct Charge {
  int32_t plus;
  int32_t minus;
};

struct CallSite {
  const char* callee;
  void* state;  // The runtime's; null at first.
  int32_t place;
  uint8_t active;
  uint8_t argument_count;  // How many are stored for the hooks.
};

struct Function {
  const char* name;  // Its symbol.
  uint32_t first_segment;
  uint32_t first_call_site;
  uint8_t estimated;  // Some or all of it has no target form.
  uint8_t ran;        // An estimated function sets this when it is entered.
};

// One for each translation unit.
struct Module {
  uint32_t version;
  const char* target;      // The target that it was built for, as TOML text.
  const char* text_begin;  // kTextSection of the program or library.
  const char* text_end;
  const char* source;    // The file that it was compiled from.
  const char* exports;   // The functions that others can call, a line each.
  uint64_t fingerprint;  // Changes with the code.
  const char* strings;
  const Place* places;
  const Segment* segments;
  const Charge* charges;
  int64_t* prices;  // One for each charge. Instructions at first.
  CallSite* call_sites;
  const Function* functions;
  const MemoryTables* memory;  // Null if it records no accesses.
  const char** guessed_names;  // Symbols. The runtime may change them.
  uint32_t place_count;
  uint32_t segment_count;
  uint32_t charge_count;
  uint32_t call_site_count;
  uint32_t function_count;
  uint32_t guessed_name_count;
};

}  // namespace rtshim::abi

extern "C" {

// Module::target of one of the modules, readable before any constructor has
// run.
[[gnu::weak]] extern const char __rtshim_built_for[];

// Called by a constructor that runs before the program's own.
void __rtshim_register(const rtshim::abi::Module* module);

// The hooks follow clang's preserve_most convention: they keep every general
// register but r11, and no vector register. They may unwind, on cancellation.
[[clang::preserve_most]] void __rtshim_budget_spent();
[[clang::preserve_most]] void __rtshim_order();
[[clang::preserve_most]] void __rtshim_reach(const void* address);

// On the back edge of a loop that changes nothing, and so repeats until another
// thread or a handler writes to memory. The runtime may charge any whole number
// of further rounds of `cycles` each instead of running them.
[[clang::preserve_most]] void __rtshim_spin(int64_t cycles);

// These take the cost of a library call off the budget. They never switch
// threads. `callee` is null for a call that only the target makes.
[[clang::preserve_most]] void __rtshim_before_call(rtshim::abi::CallSite* site,
                                                   const void* callee);
[[clang::preserve_most]] void __rtshim_after_call(rtshim::abi::CallSite* site,
                                                  const void* callee);

// The bytes of a string with its end, for the range of a library call; 1 for
// null. An ordinary call that never switches threads.
uint64_t __rtshim_string_size(const char* string);

// Stands in for rdtsc and __builtin_readcyclecounter(). An ordinary call.
uint64_t __rtshim_cycle_counter();

}  // extern "C"

#endif  // RTSHIM_ANNOTATE_ABI_ABI_H_
