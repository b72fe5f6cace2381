// Debian's static Abseil is built for programs: the parts that have TLS or name
// libc's variables do not link into a shared library. These definitions keep
// them out. For the same reason the runtime cannot use Abseil's hash tables.

#define HIDDEN(name) .globl name; .hidden name; name:

// absl::Cord, which only the payload of a Status needs.
  .text
HIDDEN(_ZN4absl7debian313cord_internal9CordzInfo18MaybeTrackCordImplERNS1_10InlineDataERKS3_NS1_18CordzUpdateTracker16MethodIdentifierE)
HIDDEN(_ZN4absl7debian34Cord15DestroyCordSlowEv)
HIDDEN(_ZN4absl7debian34Cord9InlineRep9UnrefTreeEv)
HIDDEN(_ZNK4absl7debian34Cord10EqualsImplERKS1_m)
HIDDEN(_ZNK4absl7debian34CordcvNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEEEv)
// The rate of the cycle counter, for profiles of lock contention.
HIDDEN(_ZN4absl7debian313base_internal19NominalCPUFrequencyEv)
  ud2

// The symbolizer's lock asks whether spinning could help.
HIDDEN(_ZN4absl7debian313base_internal7NumCPUsEv)
  mov $1, %eax
  ret

// For a failed self-check of StrFormat's parser; see --wrap in shim/BUILD.
  .section .rodata
HIDDEN(__wrap_stderr)
  .quad 0

  .section .note.GNU-stack, "", @progbits
