#!/usr/bin/env bash
# make_deb.sh LISTING VERSION OUTPUT: packs an install tree for Debian, in /usr.

set -euo pipefail
umask 022
tree=${1%.files}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/rtshim

"$(dirname "$0")/copy_tree.sh" "$tree" "$root/usr"
mkdir "$root/DEBIAN"
touch "$work/debian/control"
libraries=$(cd "$work" && find "$root/usr/bin" "$root/usr/lib" -type f -executable -print0 |
  xargs -0 dpkg-shlibdeps --warnings=0 -O | cut -d= -f2-)

cat >"$root/DEBIAN/control" <<END
Package: rtshim
Version: $2
Architecture: amd64
Maintainer: The rtshim project
Section: devel
Priority: optional
Installed-Size: $(du -sk --apparent-size "$root" | cut -f1)
Depends: clang-19, lld-19, $libraries
Suggests: llvm-19, qemu-user, slurm-client
Description: simulator of pthread programs on a multi-core real-time target
 Runs an unmodified pthread program natively, on a model of an SMP real-time
 OS in virtual time, and reports its response times and deadline misses.
END
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"
SOURCE_DATE_EPOCH=0 dpkg-deb --root-owner-group -Zgzip --build "$root" "$3" >/dev/null
