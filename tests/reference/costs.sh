# shellcheck shell=bash

# expect_costs_near TARGET MEASURED PERCENT: each cost in the output of oscosts
# is within that much, plus 30 ns, of the target's.
expect_costs_near() {
  rtshim targets "$1" --json >expected.json
  rtshim targets "$2" --json >actual.json
  # shellcheck disable=SC2016
  jq -rn --slurpfile a expected.json --slurpfile b actual.json --argjson percent "$3" \
    --arg skipped "$(grep '^#' "$2")" '
    def ns: split(" ") | (.[0] | tonumber) * {ps: 1e-3, ns: 1, us: 1e3, ms: 1e6, s: 1e9}[.[1] // "s"];
    [$a, $b] | map(.[0].os | .costs + {tick_period, round_robin_slice}) as [$want, $got]
    | $want | keys[] | select(inside($skipped) | not)
    | select((($want[.] | ns) - ($got[.] | ns) | fabs) > 30 + ($want[.] | ns) * $percent / 100)
    | "\(.) is \($got[.]), not \($want[.])"' >differences
  [[ ! -s differences ]] || fail "$(<differences)"
}
