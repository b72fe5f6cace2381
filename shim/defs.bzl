"""How the parts of librtshim.so are compiled."""

def runtime_library(name, deps, **kwargs):
    """A library of every source in the package.

    Cancellation and longjmp leave the runtime's frames from a signal handler,
    where no destructor of the runtime may run: hence no exceptions.

    Args:
      name: the library's name.
      deps: its dependencies.
      **kwargs: passed on to cc_library.
    """
    native.cc_library(
        # buildifier: disable=native-cc-library
        name = name,
        srcs = native.glob(["*.cc", "*.S"], exclude = ["*_test.cc"]),
        hdrs = native.glob(["*.h"]),
        copts = [
            "-fno-delete-null-pointer-checks",
            "-fno-exceptions",
            "-fno-stack-protector",
            "-fno-semantic-interposition",
            "-fno-threadsafe-statics",
            "-U_FORTIFY_SOURCE",
        ],
        deps = deps,
        alwayslink = True,
        **kwargs
    )
