// bool rtshim_probe_read(const void*), bool rtshim_probe_write(void*).
// Only the first instruction of each can fault. RecoverFromProbe() then goes on
// at rtshim_probe_failed.
  .text

  .macro function name
  .globl \name
  .hidden \name
  .type \name, @function
\name:
  .endm

  .cfi_startproc
function rtshim_probe_read
  movb (%rdi), %al
  mov $1, %eax
  ret

function rtshim_probe_write
  lock orb $0, (%rdi)
  mov $1, %eax
  ret

function rtshim_probe_failed
  xor %eax, %eax
  ret
  .cfi_endproc

  .section .note.GNU-stack, "", @progbits
