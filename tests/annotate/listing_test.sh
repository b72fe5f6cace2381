#!/usr/bin/env bash
# `rtshim annotate`

source tests/lib.sh

assemble_loop() {
  cat >loop.s <<'END'
  .globl copy
  .type copy, %function
copy:
  cbz x2, 2f
1:
  ldp x3, x4, [x1, #16]
  strb w3, [x0, x2]
  subs x2, x2, #1
  b.ne 1b
2:
  ret
  .size copy, . - copy
END
  aarch64-linux-gnu-gcc -nostdlib -static -Wl,-e,copy,-Ttext=0x1000 loop.s -o loop
}

test_blocks_delays_and_operands() {
  assemble_loop
  rtshim annotate loop --target ideal --set 'cpu.clock=500 MHz' --json >out
  jq '.functions[0].blocks' out >blocks
  expect_json 'map(.instructions) == [1, 4, 1] and map(.delay_ns) == [2, 8, 2]' blocks
  expect_json 'map(.successors) == [[4100, 4116], [4100, 4116], []]' blocks
  expect_json '.[1].code[0].memory[0] | [.access, .bytes, .base, .offset] == ["load", 16, "x1", 16]' blocks
  expect_json '.[1].code[1].memory[0] | [.access, .bytes, .index] == ["store", 1, "x2"]' blocks
  rtshim annotate loop >text
  expect_match 'ldp .*load 16 at x1\+16' text
}

test_every_instruction_of_a_gcc_binary_is_listed() {
  aarch64-linux-gnu-gcc -O2 "$ROOT/apps/kernels/lexer.c" -o lexer
  rtshim annotate lexer --function main --json >out
  expect_eq "$(aarch64-linux-gnu-objdump --disassemble=main lexer | grep -cP '^ +\w+:\t')" \
    "$(jq '[.functions[].blocks[].instructions] | add' out)"
  aarch64-linux-gnu-strip lexer
  rtshim annotate lexer --json >out
  expect_json '[.functions[].blocks[]] | length > 30' out
}

test_x86_64() {
  cat >loop.s <<'END'
  .intel_syntax noprefix
  .globl copy
  .type copy, @function
copy:
  movups xmm0, [rsi + rdx * 8 + 16]
  movups [rdi], xmm0
  add dword ptr [rdi + 4], 1
  cmp byte ptr [rdi], 0
  jne copy
  ret
  .size copy, . - copy
END
  cc -nostdlib -static -Wl,-e,copy loop.s -o loop
  rtshim annotate loop --json >out
  expect_json '.target == "atom" and (.functions[0].blocks | map(.instructions) == [5, 1])' out
  expect_eq 'load16 store16 update4 load1 load8' \
    "$(jq -r '[.functions[0].blocks[].code[].memory[] | "\(.access)\(.bytes)"] | join(" ")' out)"
}

test_jump_tables_give_successors() {
  {
    echo 'int g(int); int f(int n) { switch (n) {'
    for n in {0..15}; do echo "case $n: return g($n) * $((n + 2)) + n;"; done
    echo '} return 0; }'
  } >switch.c
  for flags in --target=aarch64-linux-gnu -fpie '-fno-pie -no-pie'; do
    # shellcheck disable=SC2086
    clang-19 $flags -O2 -nostdlib -fuse-ld=lld-19 -Wl,-e,f,--defsym=g=f switch.c -o switch
    rtshim annotate switch --json >out
    expect_json '[.functions[].blocks[].successors | length] | max == 16' out
  done
}

test_rebuilt_program_shows_its_target_code() {
  rtshim-cc -O2 "$ROOT/apps/kernels/queens.c" -o queens
  rtshim annotate queens --function Solutions >out
  expect_match ' bl .*Solutions' out
}

test_bad_input() {
  assemble_loop
  head -c 200 loop >short
  expect_error 'is not an ELF file' rtshim annotate loop.s
  expect_error 'cannot read nonesuch' rtshim annotate nonesuch
  expect_error 'truncated or damaged' rtshim annotate short
  expect_error 'holds no aarch64 code' rtshim annotate /bin/true --target ideal
  expect_error "no pipeline for cpu.model 'atom' on aarch64" rtshim annotate loop --set cpu.model=atom
  clang-19 --target=riscv64 -c -xc /dev/null -o riscv.o
  expect_error 'does not know; build it for AArch64 or x86-64' rtshim annotate riscv.o
  expect_error "no function 'paste'" rtshim annotate loop --function paste
}

run_tests
