// The program that library costs are fitted to.
//
// It is built for rtshim and for the target, and makes the same calls on both.
// Each experiment gives one equation: the terms that the models counted,
// against the instructions that QEMU did. An experiment should make few kinds
// of call, and the experiments together must vary every term apart from the
// others.

#ifndef RTSHIM_TOOLS_LIBRARY_FIT_TRAINING_TRAINING_H_
#define RTSHIM_TOOLS_LIBRARY_FIT_TRAINING_TRAINING_H_

#include <cstddef>
#include <cstdint>
#include <string>

namespace training {

// Names the experiment that follows on standard error.
void Announce(const char* file, int line);
void Mark();

uint64_t Random();
inline size_t Below(size_t limit) { return Random() % limit; }
inline double Between(double low, double high) {
  return low + ((high - low) * static_cast<double>(Below(1 << 30)) / (1 << 30));
}
std::string RandomText(size_t length);

// Keeps the optimiser from knowing a value, or dropping it.
template <typename T>
[[gnu::always_inline]] inline T Hide(T value) {
  volatile T copy = value;
  return copy;
}

inline constexpr int kRepeats = 96;
// For a function of one instruction, which would otherwise go unnoticed.
inline constexpr int kMany = 200;

// Calls `body` with each number below `repeats`.
template <typename Body>
void Measure(Body body, int repeats = kRepeats,
             const char* file = __builtin_FILE(), int line = __builtin_LINE()) {
  Announce(file, line);
  Mark();
#pragma nounroll
  for (int i = 0; i < repeats; ++i) body(i);
  Mark();
}

// For calls that can be repeated: the first may set something up.
#define MEASURE(...)                                                \
  do {                                                              \
    const auto body = [&]([[maybe_unused]] int i) { __VA_ARGS__; }; \
    body(0);                                                        \
    ::training::Measure(body);                                      \
  } while (false)

inline constexpr size_t kSizes[] = {0,  1,   2,   3,   5,   7,    9,
                                    12, 15,  17,  24,  31,  40,   60,
                                    80, 120, 160, 240, 300, 1000, 3000};

void TrainMemory();
void TrainHeap();
void TrainFormats();
void TrainStdio();
void TrainMath();
void TrainContainers();
void TrainOptimized();
void TrainExceptions();
void TrainOthers();
void TrainUnoptimized();
void TrainSmallFunctions();
void TrainSupport();
void TrainMembers();

}  // namespace training

#endif  // RTSHIM_TOOLS_LIBRARY_FIT_TRAINING_TRAINING_H_
