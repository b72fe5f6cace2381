// The C++ library's clocks, synchronization and language support, and the
// members that C++20 added.

#include <cxxabi.h>

#include <charconv>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <future>
#include <memory>
#include <memory_resource>
#include <new>
#include <random>
#include <sstream>
#include <stdexcept>
#include <system_error>
#include <thread>

#include "training.h"

namespace training {
namespace {

// Apart, since a job may do one and not the other.
template <typename Made>
void MeasureLife() {
  alignas(Made) static char room[kMany][sizeof(Made)];
  Measure([](int i) { new (room[i]) Made; }, kMany);
  Measure([](int i) { reinterpret_cast<Made*>(room[i])->~Made(); }, kMany);
}

// A base's constructor and destructor have symbols of their own.
struct Condition : std::condition_variable {};
struct State : std::thread::_State {
  void _M_run() override {}
};

void TrainThreads() {
  MEASURE(std::chrono::steady_clock::now());
  MEASURE(std::chrono::system_clock::now());
  std::condition_variable changed;
  MEASURE(changed.notify_one());
  MEASURE(changed.notify_all());
  MeasureLife<std::condition_variable>();
  MeasureLife<Condition>();
  MeasureLife<State>();
  MEASURE(const std::_Sp_locker held(&changed));
  MEASURE(Hide(std::pmr::get_default_resource()));
  MeasureLife<std::__future_base::_Result<int>>();
}

void TrainLanguage() {
  static abi::__guard guards[kRepeats];
  MEASURE(guards[i] = 0; abi::__cxa_guard_acquire(&guards[i]);
          abi::__cxa_guard_release(&guards[i]));
  const auto nothing = [](void*) {};
  MEASURE(abi::__cxa_atexit(nothing, nullptr, nullptr));
  MEASURE(abi::__cxa_thread_atexit(nothing, nullptr, guards));
  MEASURE(std::atexit([] {}));
  static void* blocks[kRepeats];
  constexpr std::align_val_t kLine{64};
  for (const bool is_sized : {false, true}) {
    Measure([](int i) { blocks[i] = operator new[](256, kLine); });
    Measure([&](int i) {
      if (is_sized) return operator delete[](blocks[i], 256, kLine);
      operator delete[](blocks[i], kLine);
    });
  }
}

template <typename Base>
void TrainOwnError() {
  struct Error : Base {
    using Base::Base;
  };
  const std::string text = "something failed";
  MEASURE(const Error error(text));
  MEASURE(const Error error(text.c_str()));
}

void TrainErrors() {
  TrainOwnError<std::runtime_error>();
  TrainOwnError<std::logic_error>();
  MEASURE(Hide(&std::system_category()));
  MEASURE(Hide(&std::generic_category()));
  MEASURE(Hide(&std::future_category()));
  MEASURE(Hide(std::uncaught_exception()));
  MEASURE(Hide(std::uncaught_exceptions()));
  try {
    throw std::exception();
  } catch (const std::exception&) {
    static std::exception_ptr kept[kRepeats];
    static std::exception_ptr copies[kRepeats];
    Measure([](int i) { kept[i] = std::current_exception(); });
    Measure([](int i) { copies[i] = kept[i]; });
    Measure([](int i) { copies[i] = nullptr; });
  }
}

void TrainNumbers() {
  std::random_device device;
  MEASURE(Hide(device()));
  MeasureLife<std::random_device>();
  char text[64];
  MEASURE(std::to_chars(text, text + sizeof(text), i * 0.37));
  MEASURE(std::to_chars(text, text + sizeof(text), static_cast<float>(i) / 3));
}

template <typename Stream>
void TrainStringStream() {
  Stream stream;
  MEASURE(stream.str(std::string("12 words")));
  MEASURE(Hide(stream.view().size()));
  MEASURE(const Stream made(std::string("12 words")));
  for (const size_t n : {8, 40, 1000}) {
    stream.str(RandomText(n));
    MEASURE(Hide(stream.str().size()));
  }
  MEASURE(Hide(std::move(stream).str().size()));
}

}  // namespace

void TrainSupport() {
  TrainThreads();
  TrainLanguage();
  TrainErrors();
  TrainNumbers();
  TrainStringStream<std::istringstream>();
  TrainStringStream<std::ostringstream>();
  TrainStringStream<std::stringstream>();
}

}  // namespace training
