// What ordinary real-time programs in C++ ask of their libraries.

#include <algorithm>
#include <any>
#include <atomic>
#include <barrier>
#include <charconv>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <fstream>
#include <functional>
#include <future>
#include <iomanip>
#include <iostream>
#include <latch>
#include <list>
#include <map>
#include <memory>
#include <mutex>
#include <random>
#include <semaphore>
#include <shared_mutex>
#include <sstream>
#include <string>
#include <system_error>
#include <thread>
#include <unordered_map>
#include <vector>

namespace {

using std::chrono::microseconds;
using std::chrono::steady_clock;
using std::chrono::system_clock;

volatile double sum;
volatile int one = 1;

template <typename... Values>
void Use(const Values&... values) {
  sum = (sum + ... + static_cast<double>(values));
}

void Wait() {
  std::this_thread::sleep_until(steady_clock::now() + microseconds(5));
  std::this_thread::sleep_until(system_clock::now() + microseconds(5));
  std::this_thread::sleep_for(microseconds(5));
  std::this_thread::yield();
  std::mutex mutex;
  std::condition_variable changed;
  std::condition_variable_any any;
  bool ready = false;
  std::unique_lock lock(mutex);
  std::thread other([&] {
    const std::scoped_lock held(mutex);
    ready = true;
    changed.notify_one();
    changed.notify_all();
    any.notify_all();
  });
  changed.wait(lock, [&] { return ready; });
  changed.wait_for(lock, microseconds(5));
  any.wait_for(lock, microseconds(5));
  other.join();
  std::thread([] {}).detach();
  std::shared_mutex shared;
  std::recursive_timed_mutex timed;
  const std::shared_lock reading(shared);
  const std::unique_lock trying(timed, microseconds(5));
}

void Meet() {
#if __cplusplus >= 202002L
  std::binary_semaphore go(0);
  std::latch done(1);
  std::barrier both(2);
  std::atomic<int> flag = 0;
  const std::jthread other([&](const std::stop_token& stop) {
    go.acquire();
    flag = 1;
    flag.notify_all();
    done.count_down();
    both.arrive_and_wait();
    while (!stop.stop_requested()) std::this_thread::sleep_for(microseconds(5));
  });
  Use(go.try_acquire_for(microseconds(5)));
  go.release();
  flag.wait(0);
  done.wait();
  both.arrive_and_wait();
#endif
}

void Promise() {
  std::promise<int> promise;
  std::future<int> future = promise.get_future();
  Use(future.wait_for(microseconds(5)) == std::future_status::ready);
  Use(future.wait_until(system_clock::now() + microseconds(5)) ==
      std::future_status::ready);
  std::future<void> setter =
      std::async(std::launch::async, [&] { promise.set_value(1); });
  Use(future.get());
  setter.get();
  std::packaged_task<int()> task([] { return 2; });
  task();
  Use(task.get_future().get());
  static std::once_flag once;
  std::call_once(once, [] { Use(1); });
}

struct Stage {
  virtual ~Stage() = default;
};
struct alignas(64) Filter : Stage {
  std::string name = "filter";
};

void Own() {
  static const std::vector<int> table(one, 1);
  thread_local const std::string scratch(one, 'a');
  const std::shared_ptr<Stage> stage = std::make_shared<Filter>();
  const std::weak_ptr<Stage> weak = stage;
  const std::function<bool()> test = [weak] { return !weak.expired(); };
  const auto many = std::make_unique<Filter[]>(one);
  const std::any value = 1;
  Use(table[0], scratch.size(), test(), std::any_cast<int>(value),
      std::dynamic_pointer_cast<Filter>(stage)->name.size());
  std::map<std::string, int> sorted = {{"a", 1}, {"b", 2}};
  std::unordered_map<std::string, int> hashed(sorted.begin(), sorted.end());
  std::list<int> list = {3, 1, 2};
  std::deque<int> queue(list.begin(), list.end());
  list.sort();
  list.pop_front();
  std::sort(queue.begin(), queue.end());
  Use(sorted.erase("a"), hashed["b"], std::hash<double>()(sum));
}

void Draw() {
  std::mt19937 engine(one);
  Use(std::normal_distribution<>()(engine),
      std::uniform_real_distribution<float>()(engine),
      std::uniform_int_distribution<>(0, 9)(engine),
      std::exponential_distribution<>()(engine),
      std::poisson_distribution<>(3)(engine));
}

void Spell() {
  std::string text = "job " + std::to_string(one) + ' ' + std::to_string(sum);
  std::string copy(text.data(), 3);
  copy.append(text).append(2, ' ').insert(0, "a").push_back('b');
  copy.pop_back();
  copy.replace(0, 1, "bc").erase(0, 1).resize(40);
  copy.erase(copy.begin(), copy.erase(copy.begin() + 1));
  copy.insert(copy.begin(), 'a');
  copy.insert(0, 2, ' ').replace(0, 1, text).append(text.begin(), text.end());
  Use(copy.assign(text, 1, 2).compare(0, 1, text), text.copy(copy.data(), 1),
      text.find_first_of(' '), text.find_last_of(' '));
  copy = std::move(text);
  text = std::string(std::string_view(copy)) + copy;
  const std::string& view = text;
  Use(text == copy, text < copy, text.front(), view.front(), view.back(),
      view.at(0), text.find(' '), text.find("job"), text.rfind(' '),
      text.rfind("job", 0), text.substr(1).length(), std::stoi("12"),
      std::stod("1.5"), text.compare(0, 3, "job"), text.find_first_of(" ,"),
      text.find_first_not_of(' '), text.find_last_of(" ,"),
      text.find_last_not_of(" \n"), *view.cbegin(), *text.rbegin());
  char digits[32];
  int number = 0;
  std::from_chars(digits, std::to_chars(digits, digits + 32, one).ptr, number);
}

void Print() {
  std::cout << "round " << std::setw(4) << std::setfill('0') << one << ' '
            << std::fixed << std::setprecision(2) << sum << std::left << 1.5F
            << std::hex << 7U << std::dec << std::boolalpha << true
            << &std::cout << std::this_thread::get_id()
            << static_cast<uint8_t>(65) << std::string_view("a") << std::flush
            << std::endl;  // NOLINT(performance-avoid-endl)
  std::cerr << std::string("late") << '\n';
  std::cout.precision(3);
  std::cout.setf(std::ios::showpos);
  std::ostringstream out;
  out << one << " 2.5 word";
  std::istringstream in(out.str());
  int whole = 0;
  double real = 0;
  std::string word;
  if (!(in >> whole >> real) || in.bad()) return;
  std::getline(in, word);
  std::stringstream both;
  both << word;
  both >> word;
  both.str("");
  Use(out.tellp(), both.str().size());
  std::ofstream log;
  log.open(std::string("/dev/null"));
  if (log.is_open()) log << whole << '\n';
  log.write("a", 1).flush();
  log.close();
  const std::ofstream named(std::string("/dev/null"), std::ios::app);
  std::ifstream input(std::string("/dev/null"));
  Use(input.is_open(), input.good());
  input.close();
}

struct Late : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void Fail() {
  try {
    throw Late("late");
  } catch (const std::exception& error) {
    const std::exception_ptr kept = std::current_exception();
    Use(*error.what(), kept != nullptr, std::uncaught_exceptions());
  }
  Use(std::error_code(one, std::system_category()) ==
      std::make_error_code(std::errc::timed_out));
}

}  // namespace

int main() {
  for (void (*part)() : {Wait, Meet, Promise, Own, Draw, Spell, Print, Fail})
    part();
}
