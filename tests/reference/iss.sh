# shellcheck shell=bash
# The reference machine: Debian's PREEMPT_RT kernel on QEMU's Cortex-A53, where
# one instruction takes one nanosecond. Paths start at the top of the checkout,
# and every function keeps its files in the folder $work.

: "${work:?}"
readonly CROSS_FLAGS=(--target=aarch64-linux-gnu -mcpu=cortex-a53 -O2)

# iss_build NAME SOURCE...: puts a program on the machine, as /NAME.
iss_build() {
  mkdir -p "$work/root"
  clang-19 "${CROSS_FLAGS[@]}" -static -pthread -fuse-ld=lld-19 "${@:2}" -o "$work/root/$1"
}

# iss_boot KERNEL CORES COMMAND...: runs the commands, and keeps the console.
iss_boot() {
  iss_build init tests/reference/init.c
  printf '%s\n' "${@:3}" >"$work/root/commands"
  (cd "$work/root" && find . | sort | cpio --quiet -o -H newc) >"$work/initrd"
  timeout $((60 * $#)) qemu-system-aarch64 -M virt -cpu cortex-a53 \
    -smp "$2" -m 256 -nographic -nic none -no-reboot -seed 1 \
    -icount shift=0,sleep=off -rtc clock=vm,base=2026-01-01 \
    -kernel "$1" -initrd "$work/initrd" -append 'loglevel=0 panic=-1 nokaslr' \
    </dev/null | tr -d '\r' >"$work/console"
}

# iss_output COMMAND: what it printed in the last boot. Fails if it failed.
iss_output() {
  local output
  output=$(sed -n "\\|^@begin $1\$|,/^@end /p" "$work/console")
  if [[ $output != *$'\n@end 0' ]]; then
    printf '%s failed on the reference machine:\n%s\n' "$1" "$(tail "$work/console")" >&2
    return 1
  fi
  sed '1d;$d' <<<"$output"
}

# Comment lines that say what the last boot ran on.
iss_versions() {
  sed -n 's/^@kernel/# kernel:/p' "$work/console"
  qemu-system-aarch64 --version | sed -n '1s/^/# qemu: /p'
  clang-19 --version | sed -n "1s/.*/# compiler: & ${CROSS_FLAGS[*]}/p"
}

# set_commands SET CORES: one command for each core. With several cores QEMU
# adds all their instructions into one clock, so each is recorded by itself.
set_commands() {
  seq -f "/tasksets $1 %g" 0 $(($2 - 1))
}

# set_trace SET CORES: joins the outputs of those commands into one trace.
set_trace() {
  local command
  while read -r command; do
    iss_output "$command" || return
  done < <(set_commands "$@") >"$work/parts"
  grep -m 1 '^# rtshim-trace' "$work/parts"
  echo "# set: $1"
  echo "# cores: $2"
  iss_versions
  grep '^# result' "$work/parts"
  awk '!/^#/ && !seen[$0]++' "$work/parts"
}
