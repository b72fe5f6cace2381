"""How the parts of librtshim.so are compiled."""

def runtime_library(name, hdrs = [], **kwargs):
    """A library that runs between the program's own instructions.

    Cancellation and longjmp leave the runtime's frames from a signal handler,
    where no destructor of the runtime may run: hence no exceptions.

    Args:
      name: the library's name.
      hdrs: its headers. Without any it defines entry points for the program,
        and is linked although nothing refers to it.
      **kwargs: passed on to cc_library.
    """
    native.cc_library(
        # buildifier: disable=native-cc-library
        name = name,
        hdrs = hdrs,
        copts = [
            "-fno-delete-null-pointer-checks",
            "-fno-exceptions",
            "-fno-stack-protector",
            "-fno-semantic-interposition",
            "-fno-threadsafe-statics",
            "-U_FORTIFY_SOURCE",
        ],
        alwayslink = not hdrs,
        **kwargs
    )
