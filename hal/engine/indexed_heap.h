// A binary heap of objects that know their own place in it, so that one can be
// removed or re-keyed in O(log n) and nothing is allocated on the way.

#ifndef RTSHIM_HAL_ENGINE_INDEXED_HEAP_H_
#define RTSHIM_HAL_ENGINE_INDEXED_HEAP_H_

#include <cstddef>
#include <vector>

namespace rtshim {

inline constexpr int kNotInHeap = -1;

// `Order` has `static bool Before(const T&, const T&)`, a strict total order,
// and `static int& Index(T&)`, which starts as kNotInHeap.
template <typename T, typename Order>
class IndexedHeap {
 public:
  bool empty() const { return items_.empty(); }
  size_t size() const { return items_.size(); }
  T* top() const { return items_.empty() ? nullptr : items_.front(); }

  // The first item other than `item`.
  T* TopExcept(const T* item) const {
    if (top() != item) return top();
    if (items_.size() < 2) return nullptr;
    const bool right =
        items_.size() > 2 && Order::Before(*items_[2], *items_[1]);
    return items_[right ? 2 : 1];
  }

  // In no useful order.
  const std::vector<T*>& items() const { return items_; }

  // Inserts `item`, or moves it to where its changed key belongs.
  void Update(T& item) {
    if (Order::Index(item) == kNotInHeap) {
      Order::Index(item) = static_cast<int>(items_.size());
      items_.push_back(&item);
    }
    Sift(item, Order::Index(item));
  }

  // Does nothing if `item` is not there.
  void Remove(T& item) {
    const int hole = Order::Index(item);
    if (hole == kNotInHeap) return;
    Order::Index(item) = kNotInHeap;
    T* last = items_.back();
    items_.pop_back();
    if (last != &item) Sift(*last, hole);
  }

 private:
  void Sift(T& item, size_t hole) {
    while (hole > 0 && Order::Before(item, *items_[(hole - 1) / 2])) {
      Put(*items_[(hole - 1) / 2], hole);
      hole = (hole - 1) / 2;
    }
    for (size_t child = 2 * hole + 1; child < items_.size();
         child = 2 * hole + 1) {
      if (child + 1 < items_.size() &&
          Order::Before(*items_[child + 1], *items_[child])) {
        ++child;
      }
      if (!Order::Before(*items_[child], item)) break;
      Put(*items_[child], hole);
      hole = child;
    }
    Put(item, hole);
  }

  void Put(T& item, size_t place) {
    items_[place] = &item;
    Order::Index(item) = static_cast<int>(place);
  }

  std::vector<T*> items_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_INDEXED_HEAP_H_
