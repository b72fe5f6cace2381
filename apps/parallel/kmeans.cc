// k-means clustering. One thread for each core assigns a share of the points,
// and between two barriers one of them moves the centres. The output is the
// same for any number of cores.

#include <pthread.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <random>
#include <thread>
#include <vector>

namespace {

constexpr size_t kPoints = 40'000;
constexpr size_t kClusters = 8;
constexpr int kRounds = 20;

struct Point {
  int64_t x = 0;
  int64_t y = 0;
};

struct Sum {
  Point total;
  int64_t count = 0;

  void Add(const Point& point, int64_t points) {
    total.x += point.x;
    total.y += point.y;
    count += points;
  }
};

using Centres = std::array<Point, kClusters>;
using Sums = std::array<Sum, kClusters>;

size_t Nearest(const Centres& centres, const Point& point) {
  const auto distance = [&](const Point& centre) {
    return (centre.x - point.x) * (centre.x - point.x) +
           (centre.y - point.y) * (centre.y - point.y);
  };
  return std::min_element(centres.begin(), centres.end(),
                          [&](const Point& a, const Point& b) {
                            return distance(a) < distance(b);
                          }) -
         centres.begin();
}

void MoveCentres(const std::vector<Sums>& shares, Centres& centres) {
  for (size_t k = 0; k < kClusters; ++k) {
    Sum sum;
    for (const Sums& share : shares) sum.Add(share[k].total, share[k].count);
    if (sum.count > 0)
      centres[k] = {sum.total.x / sum.count, sum.total.y / sum.count};
  }
}

}  // namespace

int main() {
  std::minstd_rand random;
  const auto coordinate = [&] {
    return static_cast<int64_t>(random() % 10'000);
  };
  std::vector<Point> points(kPoints);
  for (Point& point : points) point = {coordinate(), coordinate()};
  Centres centres;
  std::copy_n(points.begin(), kClusters, centres.begin());

  std::vector<Sums> shares(std::max(1U, std::thread::hardware_concurrency()));
  pthread_barrier_t barrier;
  pthread_barrier_init(&barrier, nullptr, shares.size());
  const auto cluster = [&](size_t share) {
    for (int round = 0; round < kRounds; ++round) {
      Sums sums;
      for (size_t i = share; i < kPoints; i += shares.size()) {
        sums[Nearest(centres, points[i])].Add(points[i], 1);
      }
      shares[share] = sums;
      pthread_barrier_wait(&barrier);
      if (share == 0) MoveCentres(shares, centres);
      pthread_barrier_wait(&barrier);
    }
  };
  std::vector<std::thread> threads(shares.size());
  for (size_t i = 0; i < threads.size(); ++i)
    threads[i] = std::thread(cluster, i);
  for (std::thread& thread : threads) thread.join();
  for (const Point& centre : centres) {
    std::printf("centre %4d %4d\n", static_cast<int>(centre.x),
                static_cast<int>(centre.y));
  }
}
