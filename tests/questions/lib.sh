# shellcheck shell=bash
source tests/lib.sh

TASKS=$TEST_TMPDIR/tasks
rtshim-cc --rtshim-target=ideal -O2 -pthread -I. tests/questions/tasks.c -o "$TASKS"

# Rate-monotonic, with a load of 45% at 1 GHz. The run has two hyperperiods.
# shellcheck disable=SC2034
SET=(fast:300:2000 middle:900:5000 slow:1560:13000)
# shellcheck disable=SC2034
ONE_CORE=(--set cpu.cores=1 --until 360ms)

# rta GROWING MARGIN TASK...: by response-time analysis, the greatest factor on
# the costs of the tasks whose names match GROWING that leaves MARGIN percent of
# every period, at 1 GHz; and the task that sets that limit.
rta() {
  awk 'function fits(factor,   i, j, response, last, jobs) {
      for (i = 1; i <= n; ++i) grown[i] = cost[i] * (name[i] ~ ARGV[1] ? factor : 1)
      for (i = 1; i <= n; ++i) {
        for (response = grown[i]; response != last;) {
          if (response > period[i] * (1 - ARGV[2] / 100)) { late = name[i]; return 0 }
          last = response
          response = grown[i]
          for (j = 1; j < i; ++j) {
            jobs = int(last / period[j])
            response += (jobs + (jobs * period[j] < last)) * grown[j]
          }
        }
        last = 0
      }
      return 1
    }
    BEGIN {
      for (n = 0; n + 3 < ARGC;) {
        split(ARGV[3 + n++], part, ":")
        name[n] = part[1]; cost[n] = part[2]; period[n] = part[3]
      }
      for (high = 1000; high - low > 1e-7;) if (fits((low + high) / 2)) low = (low + high) / 2; else high = (low + high) / 2
      print low, late
    }' "$@"
}

# expect_safely_near LIMIT ACTUAL: at most 1% below LIMIT, and not above it.
expect_safely_near() {
  echo "analysis $1, rtshim $2"
  jq -en "$2 <= $1 * 1.00001 and $2 >= $1 * 0.99" >/dev/null || fail "$2 is not just below $1"
}
