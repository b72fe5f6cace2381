// Constructs that instrumentation could break. Prints what each computed.

#include <csetjmp>
#include <cstdarg>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace {

thread_local int per_thread = 5;
std::jmp_buf point;

struct Large {
  double values[9];
};

struct Noisy {
  ~Noisy() { std::puts("unwound"); }
};

[[gnu::noinline]] double Total(int count, ...) {
  va_list list;
  va_start(list, count);
  double sum = 0;
  while (count-- > 0) sum += va_arg(list, double) * va_arg(list, int);
  va_end(list);
  return sum;
}

[[gnu::noinline]] Large Doubled(Large large) {
  for (double& value : large.values) value *= 2;
  return large;
}

[[gnu::noinline]] int Odd(int n);
[[gnu::noinline]] int Even(int n) {
  if (n == 0) return 1;
  [[clang::musttail]] return Odd(n - 1);
}
int Odd(int n) {
  if (n == 0) return 0;
  [[clang::musttail]] return Even(n - 1);
}

[[gnu::noinline]] int Throw(int depth) {
  const Noisy noisy;
  if (depth == 0) throw std::runtime_error("thrown");
  return Throw(depth - 1) + 1;
}

[[gnu::noinline]] void Jump(int depth) {
  if (depth == 0) std::longjmp(point, 1);
  Jump(depth - 1);
  std::puts("not reached");
}

int Interpret(const char* code) {
  static void* const kSteps[] = {&&add, &&twice, &&stop};
  int value = 0;
add:
  value += 3;
  goto* kSteps[*code++ - '0'];
twice:
  value *= 2;
  goto* kSteps[*code++ - '0'];
stop:
  return value;
}

}  // namespace

int main(int argc, char** /*argv*/) {
  std::printf("%g %g\n", Total(2, 1.5, argc, 2.5, 3),
              Doubled({{1, 2, 3}}).values[argc]);
  std::printf("%d %d\n", Even(5'000'000 + argc), Interpret("0110102"));
  try {
    Throw(2);
  } catch (const std::exception& error) {
    std::puts(error.what());
  }
  if (setjmp(point) == 0) Jump(3);
  std::vector<int> results(3);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (int& result : results) {
    threads.emplace_back([&] {
      for (int i = 0; i < 1'000'000; ++i)
        per_thread = (per_thread * 7 + 1) % 1009;
      result = per_thread;
    });
  }
  for (std::thread& thread : threads) thread.join();
  std::puts((std::to_string(results[0]) + " " +
             std::to_string(results[2] + per_thread))
                .c_str());
}
