#!/usr/bin/env bash
# Starts a one-node Slurm on loopback, in namespaces of its own: nothing outside
# can reach it, and its daemons end with this script.

if [[ ${1:-} != inside ]]; then
  as_root=()
  ((EUID == 0)) || as_root=(--map-root-user)
  exec unshare "${as_root[@]}" --net --uts --pid --fork --kill-child --mount-proc "$0" inside
fi
PATH=$PATH:/usr/sbin
source tests/sweep/lib.sh

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # The resolver wants a second address.

# Short, since it holds sockets.
cluster=$(mktemp -d /tmp/slurm.XXXXXX)
trap 'rm -rf "$cluster"' EXIT
export SLURM_CONF=$cluster/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmUser=root
StateSaveLocation=$cluster
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
MaxArraySize=4
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES
END
slurmctld -D >"$cluster/log" 2>&1 &
slurmd -D >>"$cluster/log" 2>&1 &

node_is_idle() { [[ $(sinfo --noheader --format=%T) == idle ]]; }
(eventually node_is_idle) || fail "$(<"$cluster/log")"

test_gives_the_same_csv_within_the_array_limit() {
  mkdir "it's 100% \$HOME" && cd "$_"
  prepare
  # shellcheck disable=SC2016
  local odd=('$(touch ran)' '"; touch ran; "' $'two\nlines' '')
  local sweep=(--vary cpu.cores=1..6 --margin 10 --accept no-deadline --out s.csv -- ./app "${odd[@]}")
  rtshim sweep "${sweep[@]}"
  mv s.csv local.csv
  rm -r s.csv.runs
  expect_status 0 rtshim sweep --slurm "${sweep[@]}"
  expect_eq 2 "$(grep -c 'submitted job array' stderr)"
  cmp local.csv s.csv
  printf '%s\n' '1 cores' input "${odd[@]}" >expected
  cmp expected "$(grep -l '^1 cores' s.csv.runs/*/files/out/copy.txt)"
  expect_eq '' "$(find . -name ran)"
}

test_a_cancelled_job_is_a_row_and_runs_again() {
  prepare
  local sweep=(rtshim sweep --slurm --vary 'env.MODE=a,held,crash' --out s.csv -- ./app)
  "${sweep[@]}" 2>log &
  eventually results_are 2
  scancel "$(grep -o '[0-9]*$' log)_1"
  wait $!
  expect_eq 'ok cancelled signal' "$(column outcome s.csv)"
  expect_match CANCELLED s.csv
  touch go
  expect_status 0 "${sweep[@]}"
  expect_eq 'ok ok signal' "$(column outcome s.csv)"
}

test_a_killed_sweep_waits_for_its_jobs() {
  prepare
  local sweep=(rtshim sweep --slurm --runs-per-job 2 --vary 'env.MODE=a,held' --out s.csv -- ./app)
  "${sweep[@]}" &
  eventually results_are 1
  kill -KILL $!
  wait $! || true
  (sleep 1 && touch go) &
  expect_status 0 "${sweep[@]}"
  expect_eq 0 "$(grep -c submitted stderr)"
  expect_eq 'ok ok' "$(column outcome s.csv)"
}

test_a_refusal_is_passed_on() {
  prepare
  expect_error 'sbatch failed.*partition' \
    rtshim sweep --slurm --sbatch=--partition=none --out s.csv -- ./app
}

run_tests
