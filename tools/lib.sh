# shellcheck shell=bash
# What the scripts in tools/ share. Sourcing it moves to the top of the checkout.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Downloads that Debian does not package for this machine are kept here.
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/rtshim
export CACHE

say() { echo "${0##*/}: $*" >&2; }

die() {
  say "$@"
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "there is no sudo here; run this as root, then try again: $*"
  fi
}

# How long to wait while another program holds a lock of the package manager.
readonly APT_WAIT_MINUTES=30

# apt_get ARGUMENT...: as root. apt's own DPkg::Lock::Timeout would wait only for
# dpkg's locks, and not for those of the package lists and the downloads.
apt_get() {
  local errors lock announced='' end=$((SECONDS + 60 * APT_WAIT_MINUTES))
  until { errors=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1 >&3); } 3>&2; do
    lock=$(sed -n '/^E: Could not get lock /{s///p;q}' <<<"$errors")
    [[ -n $lock ]] || die "apt-get $1 failed: $errors"
    ((SECONDS < end)) || die "the package manager is still busy after $APT_WAIT_MINUTES minutes: $lock"
    [[ $lock == "$announced" ]] || say "waiting for the package manager, which is busy: $lock"
    announced=$lock
    sleep 2
  done
  [[ -z $errors ]] || echo "$errors" >&2
}

# install_packages GROUP...: installs what is missing from tools/packages.txt.
install_packages() {
  command -v dpkg-query >/dev/null ||
    die "this needs Debian 12 or 13; tools/packages.txt lists the packages"
  local line group installed missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status}:${Package} ')
  while read -r line; do
    case $line in
      '' | '#'*) ;;
      '['*) group=${line//[][]/} ;;
      *)
        if [[ " $* " == *" $group "* && " $installed" != *" installed:$line "* ]]; then
          missing+=("$line")
        fi
        ;;
    esac
  done <tools/packages.txt
  ((${#missing[@]} > 0)) || return 0
  say "installing ${missing[*]}"
  apt_get update -qq
  apt_get install -y -qq --no-install-recommends "${missing[@]}"
}

# build_despite_warnings TARGET...: for a user, whom a compiler's warning must not
# stop. The usual flags come first, so that tools/test can use the same objects.
build_despite_warnings() {
  local status=0
  bazel build --show_result=0 "$@" || status=$?
  ((status == 1)) || return $status # Any other is no fault of the code, as Ctrl-C.
  say "building again, now with warnings allowed"
  bazel build --show_result=0 --config=allow-warnings "$@"
}

# The arm64 kernel of the reference machine.
REFERENCE_KERNEL=$CACHE/vmlinuz-rt-arm64

# It is Debian 12's, and the packages of another release hold another kernel.
has_reference_kernel() { grep -qx 'VERSION_CODENAME=bookworm' /etc/os-release; }

# Unpacks it from Debian's package. apt keeps its arm64 lists in a folder of
# their own, so the machine gains no architecture and root is not needed.
fetch_reference_kernel() (
  has_reference_kernel || die "the reference kernel is Debian 12's; run this there"
  [[ ! -s $REFERENCE_KERNEL ]] || return 0
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  cd "$folder"
  mkdir -p lists/partial "$CACHE"
  options=(-o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o "APT::Sandbox::User=$(id -un)" -o Dir::State::status=/dev/null
    -o "Dir::State::lists=$folder/lists" -o "Dir::Cache=$folder")
  apt-get "${options[@]}" update -qq
  package=$(apt-cache "${options[@]}" depends linux-image-rt-arm64 | sed -n 's/.*Depends: //p')
  say "unpacking the kernel of $package into $CACHE"
  apt-get "${options[@]}" download -qq "$package"
  dpkg-deb --fsys-tarfile ./*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$REFERENCE_KERNEL.part"
  mv "$REFERENCE_KERNEL.part" "$REFERENCE_KERNEL"
)
