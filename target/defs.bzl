"""Builds the description files into the programs."""

def built_in(name, srcs):
    """NAME.inc, with a C++ initialiser {"stem", "text"}, for each file.

    Args:
      name: of the cc_library.
      srcs: the files.
    """
    native.genrule(
        name = name + "_inc",
        srcs = srcs,
        outs = [name + ".inc"],
        cmd = """
            for file in $(SRCS); do
              stem=$${file##*/}
              printf '{"%s", R"text(%s\\n)text"},\\n' "$${stem%.*}" "$$(cat $$file)"
            done > $@
        """,
    )
    native.cc_library(
        # buildifier: disable=native-cc-library
        name = name,
        textual_hdrs = [name + ".inc"],
    )
