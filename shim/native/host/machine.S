// The few things that C++ cannot say. machine.h describes each.

#define FUNCTION(name) .globl name; .hidden name; .type name, @function; name:
#define END(name) .size name, . - name

// Where register number n of mcontext_t::gregs lies.
#define GREG(n) (8 * (n))
#define IN_UCONTEXT(n) (40 + GREG(n))
#define SLEB(value) (((value) & 0x7f) | 0x80), ((value) >> 7)
#define SAVED(dwarf, n) .cfi_escape 0x10, dwarf, 3, 0x77, SLEB(IN_UCONTEXT(n))

// System calls in this section go to the host's kernel.
  .section rtshim_untrapped, "ax", @progbits

FUNCTION(rtshim_host_spawn)
  .cfi_startproc
  push %rbx
  .cfi_adjust_cfa_offset 8
  .cfi_rel_offset %rbx, 0
  mov %rdi, %rbx
  mov GREG(13)(%rbx), %rax
  mov GREG(8)(%rbx), %rdi
  mov GREG(9)(%rbx), %rsi
  mov GREG(12)(%rbx), %rdx
  mov GREG(2)(%rbx), %r10
  mov GREG(0)(%rbx), %r8
  syscall
  test %rax, %rax
  jz 1f
  pop %rbx
  .cfi_adjust_cfa_offset -8
  ret
1:
  mov %rbx, %rdi
  mov %rsp, %rsi
  jmp rtshim_resume_child
  .cfi_endproc
END(rtshim_host_spawn)

// The unwind table lets exceptions, cancellation and debuggers through a signal
// frame. It starts a byte early because unwinders look before a return address.
  .cfi_startproc simple
  .cfi_signal_frame
  .cfi_escape 0x0f, 4, 0x77, SLEB(IN_UCONTEXT(15)), 0x06
  SAVED(8, 0); SAVED(9, 1); SAVED(10, 2); SAVED(11, 3)
  SAVED(12, 4); SAVED(13, 5); SAVED(14, 6); SAVED(15, 7)
  SAVED(5, 8); SAVED(4, 9); SAVED(6, 10); SAVED(3, 11)
  SAVED(1, 12); SAVED(0, 13); SAVED(2, 14); SAVED(7, 15)
  SAVED(16, 16)
  nop
FUNCTION(rtshim_signal_return)
  mov $15, %rax
  syscall
  ud2
  .cfi_endproc
END(rtshim_signal_return)

  .text

FUNCTION(rtshim_resume_child)
  mov %rsi, %rsp
  mov GREG(0)(%rdi), %r8
  mov GREG(1)(%rdi), %r9
  mov GREG(2)(%rdi), %r10
  mov GREG(4)(%rdi), %r12
  mov GREG(5)(%rdi), %r13
  mov GREG(6)(%rdi), %r14
  mov GREG(7)(%rdi), %r15
  mov GREG(9)(%rdi), %rsi
  mov GREG(10)(%rdi), %rbp
  mov GREG(11)(%rdi), %rbx
  mov GREG(12)(%rdi), %rdx
  mov GREG(16)(%rdi), %rcx
  mov GREG(8)(%rdi), %rdi
  xor %eax, %eax
  jmp *%rcx
END(rtshim_resume_child)

// What this pushes is SavedFrame in context.h.
FUNCTION(rtshim_switch)
  push %rbp
  push %rbx
  push %r12
  push %r13
  push %r14
  push %r15
  sub $8, %rsp
  stmxcsr (%rsp)
  fnstcw 4(%rsp)
  mov (%rsp), %eax
  movzwl 4(%rsp), %ecx
  mov %rsp, (%rdi)
  mov %rsi, %rsp
  // Loading the control words is slow, and they seldom differ.
  cmp (%rsp), %eax
  je 1f
  ldmxcsr (%rsp)
1:
  cmp 4(%rsp), %cx
  je 2f
  fldcw 4(%rsp)
2:
  add $8, %rsp
  pop %r15
  pop %r14
  pop %r13
  pop %r12
  pop %rbx
  pop %rbp
  ret
END(rtshim_switch)

FUNCTION(rtshim_context_entry)
  .cfi_startproc
  .cfi_undefined %rip
  mov %r12, %rdi
  call *%rbx
  ud2
  .cfi_endproc
END(rtshim_context_entry)

FUNCTION(rtshim_call_on_stack)
  .cfi_startproc
  push %rbp
  .cfi_adjust_cfa_offset 8
  .cfi_rel_offset %rbp, 0
  mov %rsp, %rbp
  .cfi_def_cfa_register %rbp
  and $-16, %r8
  mov %r8, %rsp
  call *%rcx
  leave
  .cfi_def_cfa %rsp, 8
  ret
  .cfi_endproc
END(rtshim_call_on_stack)

FUNCTION(rtshim_enter_signal_frame)
  mov %rdx, %rsp
  lea 8(%rdx), %rdx
  jmp *%rcx
END(rtshim_enter_signal_frame)

  .section .note.GNU-stack, "", @progbits
