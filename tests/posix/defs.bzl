"""Runs one program on Linux and on rtshim."""

ALL_MODES = ["native", "rebuilt", "relinked"]
SIMULATED = ["rebuilt", "relinked"]
REBUILT = ["rebuilt"]

def posix_test(src, modes = ALL_MODES, flags = [], name = None):
    """Builds and runs `src` in each mode; it passes by exiting with 0.

    Args:
      src: A C or C++ file.
      modes: "native" is GCC on Linux, "rebuilt" is rtshim-cc, and "relinked" is
        GCC with -lrtshim. The last two run on the ideal target.
      flags: Further flags for the compiler and the linker.
      name: By default `src` without its extension.
    """
    native.sh_test(
        name = name or src.rpartition(".")[0],
        size = "small",
        timeout = "moderate",
        srcs = ["run_modes.sh"],
        args = ["$(location %s)" % src, ",".join(modes)] + flags,
        data = [src, ":headers", "//:dist"],
    )
