// The helpers of std::map, std::set and the unordered containers.

#include <map>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

using Node = std::_Rb_tree_node_base;
using Child = Node* Node::*;

bool IsRed(const Node* node) {
  return node != nullptr && node->_M_color == std::_S_red;
}

// The header is the only red node that is its own grandparent.
bool IsHeader(const Node* node) {
  return IsRed(node) &&
         (node->_M_parent == nullptr || node->_M_parent->_M_parent == node);
}

void AddWalk(const Node* node, Child ahead, Child behind, Bill bill) {
  enum { kDown = 1, kStepsDown, kStepsUp };
  int steps = 0;
  if (IsHeader(node)) return;
  if (node->*ahead != nullptr) {
    for (node = node->*ahead; node->*behind != nullptr; node = node->*behind)
      ++steps;
    bill.Add(kDown);
    bill.Add(kStepsDown, steps);
    return;
  }
  for (; !IsHeader(node) && node == node->_M_parent->*ahead;
       node = node->_M_parent)
    ++steps;
  bill.Add(kStepsUp, steps);
}

const Node* Sibling(const Node* node) {
  const Node* parent = node->_M_parent;
  return parent->_M_left == node ? parent->_M_right : parent->_M_left;
}

}  // namespace

void NextNode(const Call& call, Bill bill) {
  AddWalk(call.Pointer<Node>(0), &Node::_M_right, &Node::_M_left, bill);
}

void PreviousNode(const Call& call, Bill bill) {
  AddWalk(call.Pointer<Node>(0), &Node::_M_left, &Node::_M_right, bill);
}

void InsertNode(const Call& call, Bill bill) {
  enum { kRecolourings = 1, kRotation, kSecondRotation };
  bool is_left = (call.Integer(0) & 1) != 0;
  const Node* header = call.Pointer<Node>(3);
  for (const Node* parent = call.Pointer<Node>(2);
       parent != header && IsRed(parent);) {
    const Node* grandparent = parent->_M_parent;
    if (!IsRed(Sibling(parent))) {
      bill.Add(kRotation);
      bill.Add(kSecondRotation, is_left != (grandparent->_M_left == parent));
      return;
    }
    bill.Add(kRecolourings);
    parent = grandparent->_M_parent;
    is_left = parent->_M_left == grandparent;
  }
}

void EraseNode(const Call& call, Bill bill) {
  enum { kReplaced = 1, kSteps, kRebalanced, kRedSibling };
  const Node* node = call.Pointer<Node>(0);
  if (node->_M_left != nullptr && node->_M_right != nullptr) {
    bill.Add(kReplaced);
    for (node = node->_M_right; node->_M_left != nullptr; node = node->_M_left)
      bill.Add(kSteps);
  }
  if (IsRed(node) || node->_M_left != node->_M_right ||
      node->_M_parent == call.Pointer<Node>(1))
    return;
  bill.Add(kRebalanced);
  bill.Add(kRedSibling, IsRed(Sibling(node)));
}

void Hash(const Call& call, Bill bill) {
  enum { kWords = 1, kTail, kTailBytes };
  bill.Add(kWords, call.Integer(1) / 8);
  bill.Add(kTail, call.Integer(1) % 8 != 0);
  bill.Add(kTailBytes, call.Integer(1) % 8);
}

}  // namespace rtshim::library
