// Pointer-chasing: builds a treap and searches it.

#include "kernel.h"

enum { kKeys = 10000 };

typedef struct Node {
  struct Node* child[2];
  uint32_t key;
  uint32_t priority;
} Node;

static Node pool[kKeys];

static Node* Insert(Node* root, Node* node) {
  if (root == NULL) return node;
  const int side = node->key > root->key;
  Node* child = root->child[side] = Insert(root->child[side], node);
  if (child->priority <= root->priority) return root;
  root->child[side] = child->child[!side];
  child->child[!side] = root;
  return child;
}

static int Height(const Node* node) {
  if (node == NULL) return 0;
  const int left = Height(node->child[0]);
  const int right = Height(node->child[1]);
  return 1 + (left > right ? left : right);
}

static uint64_t Round(void) {
  Node* root = NULL;
  for (int i = 0; i < kKeys; ++i) {
    pool[i].child[0] = pool[i].child[1] = NULL;
    pool[i].key = Random() % (4 * kKeys);
    pool[i].priority = Random();
    root = Insert(root, &pool[i]);
  }
  uint64_t found = 0;
  for (int i = 0; i < 2 * kKeys; ++i) {
    const uint32_t key = Random() % (4 * kKeys);
    const Node* node = root;
    while (node != NULL && node->key != key)
      node = node->child[key > node->key];
    found += node != NULL;
  }
  return found * 100 + Height(root);
}
