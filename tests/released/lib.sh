# shellcheck shell=bash
# What tools/record-release and the test of a release share. Both have an
# installed rtshim in $PREFIX and first in PATH, and a release's folder in $RELEASE.

# Copies what the release's scripts need into the current folder.
copy_inputs() { cp -RL "$RELEASE"/inputs/. "$RELEASE/include" .; }

# Prints a line for each name that a user's script or program can depend on.
list_interface() {
  local command library
  (cd "$PREFIX" && find -L bin include lib share -type f -printf 'file %p\n') |
    grep -v ' lib/rtshim/\| share/rtshim/pages/' # Only rtshim itself reads these.
  for library in librtshim.so librtshim-backplane.so; do
    readelf -d "$PREFIX/lib/$library" | sed -n 's/.*soname: \[\(.*\)\]/soname \1/p'
    nm -D --defined-only "$PREFIX/lib/$library" | awk -v library=$library '$3 !~ /^_Z/ { print "symbol", library, $3 }'
  done
  for command in $(rtshim --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    rtshim "$command" --help >help.txt
    grep -oE '^  -[^ ]+' help.txt | tr ',' '\n' | sed "s/^ */flag $command /"
    sed -n "s/.*(Env:\([A-Z_]*\)).*/variable $command \1/p" help.txt
  done
  rtshim targets --reference | awk -F ' *[|] *' '
    /^### / { section = $0; gsub(/[][#` ]/, "", section) }
    $2 ~ /^`/ {
      gsub(/`/, "", $2)
      print "key", section "." $2
      if (sub(/^one of /, "", $3)) for (i = split($3, words, ", "); i > 0; --i) print "choice", section "." $2, words[i]
    }'
}
