// An image pipeline: a camera, three workers that find edges, and a sink,
// joined by bounded queues. Its output does not depend on the schedule.

#include <pthread.h>

#include <condition_variable>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

namespace {

constexpr int kWidth = 320;
constexpr int kHeight = 240;
constexpr int kFrames = 120;
constexpr int kWorkers = 3;

using Frame = std::vector<uint8_t>;

class FrameQueue {
 public:
  explicit FrameQueue(int producers) : producers_(producers) {}

  void Push(Frame frame) {
    std::unique_lock<std::mutex> lock(mutex_);
    has_room_.wait(lock, [this] { return frames_.size() < kCapacity; });
    frames_.push_back(std::move(frame));
    has_frame_.notify_one();
  }

  // Gives nothing once every producer has closed and the queue is empty.
  std::optional<Frame> Pop() {
    std::unique_lock<std::mutex> lock(mutex_);
    has_frame_.wait(lock,
                    [this] { return !frames_.empty() || producers_ == 0; });
    if (frames_.empty()) return std::nullopt;
    Frame frame = std::move(frames_.front());
    frames_.pop_front();
    has_room_.notify_one();
    return frame;
  }

  void Close() {
    const std::lock_guard<std::mutex> lock(mutex_);
    --producers_;
    has_frame_.notify_all();
  }

 private:
  static constexpr size_t kCapacity = 4;

  std::mutex mutex_;
  std::condition_variable has_room_;
  std::condition_variable has_frame_;
  std::deque<Frame> frames_;
  int producers_;
};

// A bright disc that moves over a ramp.
Frame Capture(int number) {
  Frame frame(kWidth * kHeight);
  for (int y = 0; y < kHeight; ++y) {
    for (int x = 0; x < kWidth; ++x) {
      const int dx = x - 2 * number;
      const int dy = y - kHeight / 2;
      frame[y * kWidth + x] = dx * dx + dy * dy < 2500 ? 250 : x / 4;
    }
  }
  return frame;
}

// The Sobel operator, with a threshold.
Frame FindEdges(const Frame& frame) {
  Frame edges(frame.size());
  for (int y = 1; y < kHeight - 1; ++y) {
    for (int x = 1; x < kWidth - 1; ++x) {
      const auto at = [&](int dx, int dy) {
        return frame[(y + dy) * kWidth + x + dx];
      };
      const int across = at(1, -1) + 2 * at(1, 0) + at(1, 1) - at(-1, -1) -
                         2 * at(-1, 0) - at(-1, 1);
      const int down = at(-1, 1) + 2 * at(0, 1) + at(1, 1) - at(-1, -1) -
                       2 * at(0, -1) - at(1, -1);
      edges[y * kWidth + x] = std::abs(across) + std::abs(down) > 200 ? 1 : 0;
    }
  }
  return edges;
}

void Camera(FrameQueue& out) {
  pthread_setname_np(pthread_self(), "camera");
  for (int number = 0; number < kFrames; ++number) out.Push(Capture(number));
  out.Close();
}

void Worker(FrameQueue& in, FrameQueue& out) {
  pthread_setname_np(pthread_self(), "edges");
  while (const std::optional<Frame> frame = in.Pop())
    out.Push(FindEdges(*frame));
  out.Close();
}

}  // namespace

int main() {
  FrameQueue captured(1);
  FrameQueue processed(kWorkers);
  std::vector<std::thread> threads;
  threads.emplace_back([&] { Camera(captured); });
  for (int i = 0; i < kWorkers; ++i) {
    threads.emplace_back([&] { Worker(captured, processed); });
  }
  int frames = 0;
  int edge_pixels = 0;
  while (const std::optional<Frame> edges = processed.Pop()) {
    ++frames;
    for (const uint8_t pixel : *edges) edge_pixels += pixel;
  }
  for (std::thread& thread : threads) thread.join();
  std::printf("%d frames, %d edge pixels\n", frames, edge_pixels);
}
