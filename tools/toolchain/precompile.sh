# shellcheck shell=bash
# Parsing the libraries' headers is more than half of the time that the compiler
# and clang-tidy take. So they are precompiled, once for each set of flags.

# choose_headers SOURCE FLAG...: sets $headers to those worth precompiling.
choose_headers() {
  headers=(algorithm array deque functional map memory optional set span string vector
    absl/functional/function_ref.h absl/status/statusor.h
    absl/strings/{ascii,numbers,str_cat,str_format,str_join,str_replace,str_split}.h)
  if [[ $1 == *_test.cc ]]; then
    headers+=(gmock/gmock.h gtest/gtest.h)
  elif [[ $1 == annotate/compiler/* && ${*:2} == *-isystem*llvm* ]]; then
    headers+=(llvm/IR/{Dominators,IRBuilder,InstIterator,IntrinsicInst,Module}.h
      llvm/Analysis/LoopInfo.h llvm/Transforms/Utils/BasicBlockUtils.h)
  elif [[ $1 == cli/*_command.cc || $1 == cli/main.cc ]]; then
    headers+=(CLI/CLI.hpp)
  fi
}

# precompile FOLDER SOURCE FLAG...: sets $precompiled to a file in FOLDER, which
# is made if it is not there yet.
precompile() {
  local headers key
  choose_headers "${@:2}"
  key=$(md5sum <<<"${headers[*]} ${*:3}")
  precompiled=$1/${key%% *}.pch
  [[ ! -e $precompiled ]] || return 0
  # The main file is next to empty, and one that Bazel lets any source include.
  mkdir -p "$1" && (
    flock 9
    [[ -e $precompiled ]] ||
      /usr/bin/clang-19 "${@:3}" -fpch-instantiate-templates "${headers[@]/#/--include=}" \
        -xc++-header /usr/include/stdc-predef.h -o "$precompiled"
  ) 9>"$precompiled.lock"
}
