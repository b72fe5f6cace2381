#!/usr/bin/env bash
# What the trace and the page cost at a million events, and how fast the page is.

source tests/seeing/lib.sh
source tests/seeing/browser.sh
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

for flags in '' '--trace t.json' '--html p.html'; do
  # shellcheck disable=SC2086
  rtshim run --quiet --until 4.34s --report r.json $flags -- "$APP" reader fast
  jq -r --arg flags "${flags:-plain}" \
    '"\($flags): \(.jobs) jobs, \(.host.cpu_time_ns / 1e6 | round) ms of CPU, \(.host.peak_memory_bytes / 1e6 | round) MB"' r.json
done
du -h t.json p.html
evaluate p.html '(() => {
  const load_ms = Math.round(performance.now());
  for (let i = 0; i < 20; ++i) schedule.zoom(0.6, data.end * 0.9);
  return {events: data.events.length / 5, load_ms, zoom_ms: Math.round((performance.now() - load_ms) / 20)};
})()'
