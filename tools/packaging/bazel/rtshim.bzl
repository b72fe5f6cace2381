"""Builds programs with rtshim-cc, and tests them on a target.

This folder is installed as a Bazel repository; see docs/build-systems.md.
"""

_INSTALLATION = attr.label(default = Label("//:dist"))

def _tool(ctx):
    return [f for f in ctx.files._installation if f.basename == "tool"][0]

def _quote(word):
    return "'" + word.replace("'", "'\\''") + "'"

def _rtshim_program_impl(ctx):
    sources = [f for f in ctx.files.srcs if f.extension not in ["h", "hh", "hpp", "inc"]]
    plain_c = all([f.extension == "c" for f in sources])
    program = ctx.actions.declare_file(ctx.label.name)
    arguments = ["rtshim-cc" if plain_c else "rtshim-c++", "-I.", "-pthread", "-o", program.path]
    if ctx.attr.target:
        arguments.append("--rtshim-target=" + ctx.expand_location(ctx.attr.target, ctx.attr.data))
    arguments += ctx.attr.copts
    for source in sources:
        is_c = source.extension == "c"
        arguments += ["-xc", source.path, "-xnone"] if is_c and not plain_c else [source.path]
    ctx.actions.run(
        executable = _tool(ctx),
        arguments = arguments + ctx.attr.linkopts,
        inputs = ctx.files.srcs + ctx.files.data + ctx.files._installation,
        outputs = [program],
        # The program holds the path of this installation.
        execution_requirements = {"no-cache": ""},
        mnemonic = "RtshimCompile",
        use_default_shell_env = True,
    )
    return [DefaultInfo(executable = program, runfiles = ctx.runfiles(ctx.files.data))]

rtshim_program = rule(
    doc = "A program that rtshim-cc compiles and links in one step.",
    implementation = _rtshim_program_impl,
    executable = True,
    attrs = {
        "copts": attr.string_list(default = ["-O2"]),
        "data": attr.label_list(allow_files = True),
        "linkopts": attr.string_list(),
        "srcs": attr.label_list(allow_files = True, allow_empty = False),
        "target": attr.string(doc = "A preset, or the $(location) of a file in data."),
        "_installation": _INSTALLATION,
    },
)

_SCRIPT = """#!/bin/sh
set -e
out=$TEST_UNDECLARED_OUTPUTS_DIR
{rtshim} run --report "$out/report.json" {check}{run} "$@" >"$out/stdout"
"""

# Only with --check does the verdict in the XML file agree with the test's status.
_CHECK = '--check --junit "$XML_OUTPUT_FILE" '

def _rtshim_test_impl(ctx):
    if (ctx.attr.margin or ctx.attr.accept) and not ctx.attr.check:
        fail("margin and accept change only the verdict; add check = True")
    run = ["--fail-on-miss"] if ctx.attr.fail_on_miss and not ctx.attr.check else []
    if ctx.attr.margin:
        run += ["--margin", ctx.attr.margin]
    for doubt in ctx.attr.accept:
        run += ["--accept", doubt]
    if ctx.attr.target:
        run += ["--target", ctx.expand_location(ctx.attr.target, ctx.attr.data)]
    for key, value in ctx.attr.settings.items():
        run += ["--set", key + "=" + value]
    if ctx.attr.until:
        run += ["--until", ctx.attr.until]
    run += ["--", "./" + ctx.executable.program.short_path]
    rtshim = _quote(_tool(ctx).short_path) + " rtshim"
    text = _SCRIPT.format(
        rtshim = rtshim,
        check = _CHECK if ctx.attr.check else "",
        run = " ".join([_quote(word) for word in run]),
    )
    if ctx.file.reference:
        # Without the XML file, Bazel writes one that shows the failure.
        text += '%s compare --tolerance %s %s "$out/stdout" || { rm -f "$XML_OUTPUT_FILE"; exit 1; }\n' % (
            rtshim,
            _quote(ctx.attr.tolerance),
            _quote(ctx.file.reference.short_path),
        )
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    ctx.actions.write(script, text, is_executable = True)
    files = ctx.files.data + ctx.files.reference + ctx.files.program + ctx.files._installation
    runfiles = ctx.runfiles(files).merge(ctx.attr.program[DefaultInfo].default_runfiles)
    return [DefaultInfo(executable = script, runfiles = runfiles)]

rtshim_test = rule(
    doc = "Runs a program on a target, and compares what it prints with a reference trace.",
    implementation = _rtshim_test_impl,
    test = True,
    attrs = {
        "accept": attr.string_list(doc = "Ids of doubts, as for --accept."),
        "check": attr.bool(doc = "Whether only the verdict 'met' passes."),
        "data": attr.label_list(allow_files = True),
        "fail_on_miss": attr.bool(default = True),
        "margin": attr.string(doc = "The slack that every deadline needs, in percent."),
        "program": attr.label(mandatory = True, executable = True, cfg = "target"),
        "reference": attr.label(allow_single_file = True),
        "settings": attr.string_dict(doc = "Keys of the target, as for --set."),
        "target": attr.string(doc = "A preset, or the $(location) of a file in data."),
        "tolerance": attr.string(default = "0.5", doc = "Of the mean error, in percent."),
        "until": attr.string(),
        "_installation": _INSTALLATION,
    },
)
