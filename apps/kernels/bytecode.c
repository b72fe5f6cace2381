// Computed gotos: a stack machine that counts the steps of Collatz sequences.

#include "kernel.h"

enum {
  kPush,
  kLoad,
  kStore,
  kAdd,
  kMultiply,
  kHalve,
  kAnd,
  kJumpIfZero,
  kJump,
  kHalt
};

uint64_t Execute(const int* code, uint64_t* variables) {
  static const void* const kHandlers[] = {
      &&push,  &&load,    &&store,        &&add,  &&multiply,
      &&halve, &&bit_and, &&jump_if_zero, &&jump, &&halt};
  uint64_t stack[8];
  uint64_t* top = stack;
  const int* at = code;
#define NEXT goto* kHandlers[*at++]
  NEXT;
push:
  *++top = *at++;
  NEXT;
load:
  *++top = variables[*at++];
  NEXT;
store:
  variables[*at++] = *top--;
  NEXT;
add:
  --top;
  top[0] += top[1];
  NEXT;
multiply:
  --top;
  top[0] *= top[1];
  NEXT;
halve:
  *top /= 2;
  NEXT;
bit_and:
  --top;
  top[0] &= top[1];
  NEXT;
jump_if_zero:
  at = *top-- == 0 ? code + *at : at + 1;
  NEXT;
jump:
  at = code + *at;
  NEXT;
halt:
  return variables[1];
}

static uint64_t Round(void) {
  // clang-format off
  static const int kCollatz[] = {
      /*  0 */ kLoad, 0, kHalve, kJumpIfZero, 38,
      /*  5 */ kLoad, 1, kPush, 1, kAdd, kStore, 1,
      /* 12 */ kLoad, 0, kPush, 1, kAnd, kJumpIfZero, 31,
      /* 19 */ kLoad, 0, kPush, 3, kMultiply, kPush, 1, kAdd, kStore, 0, kJump, 0,
      /* 31 */ kLoad, 0, kHalve, kStore, 0, kJump, 0,
      /* 38 */ kHalt};
  // clang-format on
  uint64_t steps = 0;
  for (int i = 0; i < 500; ++i) {
    uint64_t variables[] = {1 + Random() % 100000, 0};
    steps += Execute(kCollatz, variables);
  }
  return steps;
}
