// The containers' helpers, and exceptions.

#include <cxxabi.h>

#include <algorithm>
#include <list>
#include <map>
#include <stdexcept>
#include <unordered_map>
#include <vector>

#include "training.h"

namespace training {
namespace {

using Node = std::_Rb_tree_node_base;

// The helpers are called directly, so that no allocation comes between.
void TrainTree(int count, int order) {
  std::vector<Node> nodes(count);
  std::vector<Node*> sequence;
  for (int i = 0; i < count; ++i) {
    sequence.push_back(&nodes[order == 1 ? count - 1 - i : i]);
    if (order == 2) std::swap(sequence[i], sequence[Below(i + 1)]);
  }
  Node header = {std::_S_red, nullptr, &header, &header};
  Measure(
      [&](int i) {
        Node* parent = &header;
        for (Node* at = header._M_parent; at != nullptr;
             at = sequence[i] < at ? at->_M_left : at->_M_right) {
          parent = at;
        }
        std::_Rb_tree_insert_and_rebalance(
            parent == &header || sequence[i] < parent, sequence[i], parent,
            header);
      },
      count);
  Measure([&](int i) { Hide(std::_Rb_tree_increment(&nodes[i])); }, count);
  Measure([&](int i) { Hide(std::_Rb_tree_decrement(&nodes[i + 1])); },
          count - 1);
  for (int k = 1; k < 12; ++k) {
    Node* node = &nodes[1 + Below(count - 1)];
    MEASURE(Hide(std::_Rb_tree_increment(node)));
    MEASURE(Hide(std::_Rb_tree_decrement(node)));
  }
  Measure([&](int i) { std::_Rb_tree_rebalance_for_erase(&nodes[i], header); },
          count / 4);
  const auto is_gone = [&](const Node* node) {
    return node < &nodes[count / 4];
  };
  sequence.erase(std::remove_if(sequence.begin(), sequence.end(), is_gone),
                 sequence.end());
  Measure(
      [&](int i) { std::_Rb_tree_rebalance_for_erase(sequence[i], header); },
      count / 2);
}

struct Base {
  virtual ~Base() = default;
};
struct Derived : Base {};
struct Other : Base {};

struct Guard {
  Guard() = default;
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;
  ~Guard() { Hide(0); }
};

// A real frame saves registers, and the unwinder pays for each.
struct Kept {
  int Sum() const { return Hide(a) + Hide(b) + Hide(c) + Hide(d) + Hide(e); }

  int a = Hide(1), b = Hide(2), c = Hide(3), d = Hide(4), e = Hide(5);
};

[[gnu::noinline]] int Descend(int depth, int guards, void (*fail)()) {
  const Kept kept;
  if (depth == 0) fail();
  return Hide(Descend(depth - 1, guards, fail)) + kept.Sum();
}

[[gnu::noinline]] int DescendGuarded(int depth, int guards, void (*fail)()) {
  if (guards == 0) return Descend(depth, 0, fail);
  const Guard guard;
  const Kept kept;
  return DescendGuarded(depth, guards - 1, fail) + kept.Sum();
}

[[gnu::noinline]] void Attempt(int depth, int guards, void (*fail)()) {
  const Kept kept;
  try {
    DescendGuarded(depth, guards, fail);
  } catch (const std::exception&) {
    Hide(kept.Sum());
  } catch (int) {
    Hide(2);
  }
}

}  // namespace

void TrainContainers() {
  for (const int count : {20, 300, 4000}) {
    for (int order = 0; order < 3; ++order) TrainTree(count, order);
  }
  const std::string text = RandomText(4000);
  for (const size_t n : kSizes)
    MEASURE(Hide(std::_Hash_bytes(text.data(), n, 1)));
  std::__detail::_Prime_rehash_policy policy;
  MEASURE(Hide(policy._M_next_bkt(100 + (i * 50))));
  MEASURE(Hide(policy._M_need_rehash(5000, 10, 1).first));
  std::list<int> list;
  std::list<int> other;
  MEASURE(list.push_back(i));
  MEASURE(other.splice(other.end(), list, list.begin()));
  MEASURE(other.pop_front());
  MEASURE(list.swap(other));
  Derived derived;
  MEASURE(Hide(dynamic_cast<Derived*>(Hide<Base*>(&derived))));
  MEASURE(Hide(dynamic_cast<Other*>(Hide<Base*>(&derived))));
}

void TrainExceptions() {
  void (*const failures[])() = {
      [] { throw 1; },
      [] { throw std::runtime_error("something failed"); },
      [] { throw std::runtime_error(std::string("failed")); },
      [] { throw std::invalid_argument("no good"); },
      [] { throw std::out_of_range("too far"); },
      [] { throw std::logic_error("wrong"); },
      [] { Hide(std::vector<int>().at(3)); },
      [] { std::__throw_invalid_argument("stoi"); },
      [] {
        try {
          throw std::exception();
        } catch (...) {
          throw;
        }
      },
  };
  for (const auto fail : failures) {
    Attempt(0, 0, fail);
    for (const auto [depth, guards] :
         {std::pair{0, 0}, {3, 0}, {12, 0}, {0, 1}, {1, 4}}) {
      Measure([&](int) { Attempt(depth, guards, fail); }, 8);
    }
  }
  MEASURE(const std::runtime_error error("something failed"));
  MEASURE(const std::runtime_error error{std::string("failed")});
  MEASURE(const std::logic_error error("wrong"));
  MEASURE(const std::invalid_argument error("no good"));
  MEASURE(const std::out_of_range error("too far"));
  MEASURE(abi::__cxa_free_exception(abi::__cxa_allocate_exception(16)));
}

}  // namespace training
