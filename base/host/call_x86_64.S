// The runtime exempts this section from the trapping of system calls.
  .section rtshim_untrapped, "ax", @progbits

  .globl rtshim_host_call
  .hidden rtshim_host_call
  .type rtshim_host_call, @function
rtshim_host_call:
  .cfi_startproc
  mov %rdi, %rax
  mov %rsi, %rdi
  mov %rdx, %rsi
  mov %rcx, %rdx
  mov %r8, %r10
  mov %r9, %r8
  mov 8(%rsp), %r9
  syscall
  ret
  .cfi_endproc
  .size rtshim_host_call, . - rtshim_host_call

  .section .note.GNU-stack, "", @progbits
