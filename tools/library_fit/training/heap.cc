// malloc and its kin, on heaps in many states.

#include <cstdlib>
#include <new>
#include <utility>

#include "training.h"

namespace training {
namespace {

constexpr int kBlocks = 1500;
void* blocks[kBlocks];

void Shuffle() {
  for (int i = 1; i < kBlocks; ++i) std::swap(blocks[i], blocks[Below(i + 1)]);
}

void TrainRange(size_t least, size_t most) {
  size_t sizes[kBlocks];
  for (size_t& size : sizes) size = least + Below(most - least + 1);
  const auto allocate = [&](int i) { blocks[i] = std::malloc(sizes[i]); };
  const auto release = [&](int i) { std::free(blocks[i]); };
  MEASURE(std::free(Hide(std::malloc(sizes[i]))));
  MEASURE(operator delete(Hide(operator new(sizes[i]))));
  MEASURE(operator delete(Hide(operator new(sizes[i])), sizes[i]));
  Measure(allocate, kBlocks);
  Measure(release, kBlocks);
  Measure(allocate, kBlocks);
  Measure([&](int i) { release(kBlocks - 1 - i); }, kBlocks);
  Measure([&](int i) { blocks[i] = std::calloc(1, sizes[i]); }, kBlocks);
  Shuffle();
  Measure(release, kBlocks / 2);
  Measure(allocate, kBlocks / 2);
  for (int round = 0; round < 2; ++round) {
    Shuffle();
    Measure(
        [&](int i) {
          release(i);
          allocate(i);
        },
        kBlocks);
  }
  Measure([&](int i) { blocks[i] = std::realloc(blocks[i], sizes[i] * 2); },
          kBlocks);
  Measure([&](int i) { blocks[i] = std::realloc(blocks[i], sizes[i]); },
          kBlocks);
  Shuffle();
  Measure(release, kBlocks);
  Measure([&](int i) { blocks[i] = operator new(sizes[i]); }, kBlocks);
  Measure([&](int i) { operator delete(blocks[i]); }, kBlocks / 2);
  Measure([&](int i) { operator delete(blocks[(kBlocks / 2) + i], 1); },
          kBlocks / 2);
  Measure([&](int) { std::free(Hide(std::malloc(2000))); }, 4);
  void* growing = nullptr;
  Measure([&](int i) { growing = std::realloc(growing, (i + 1) * least); });
  std::free(growing);
}

}  // namespace

void TrainHeap() {
  for (const auto [least, most] : {std::pair{16, 16},
                                   {40, 40},
                                   {72, 72},
                                   {8, 120},
                                   {200, 200},
                                   {16, 256},
                                   {16, 1000},
                                   {500, 500},
                                   {16, 4000},
                                   {2000, 2000},
                                   {1100, 9000}}) {
    TrainRange(least, most);
  }
  MEASURE(std::free(Hide<void*>(nullptr)));
  MEASURE(std::free(Hide(std::malloc(40 << 20))));
  MEASURE(std::free(Hide(std::realloc(std::malloc(40 << 20), 50 << 20))));
  MEASURE(std::free(Hide(std::aligned_alloc(64, 256))));
  MEASURE(void* block = nullptr; Hide(posix_memalign(&block, 64, 256));
          std::free(block));
  MEASURE(operator delete(Hide(operator new(256, std::align_val_t{64})),
                          std::align_val_t{64}));
  MEASURE(operator delete(Hide(operator new(256, std::align_val_t{64})), 256,
                          std::align_val_t{64}));
}

}  // namespace training
