#!/usr/bin/env bash
source tests/lib.sh

write_traces() {
  printf 'task,job,response_ns\na,0,1000\na,1,2000\n' >reference.csv
  printf 'task,job,response_ns\na,0,1000\na,1,2040\n' >simulated.csv
}

test_status_follows_the_tolerance() {
  write_traces
  expect_status 1 rtshim compare reference.csv simulated.csv
  expect_match 'mean error 1.000%, largest error 2.000%, over 2 jobs' stdout
  expect_status 0 rtshim compare reference.csv simulated.csv --tolerance 1.5% --json
  expect_json '.passed and .mean_error_percent == 1 and .tasks.a.worst_job == 1' stdout
  expect_status 1 rtshim compare reference.csv simulated.csv --tolerance 1.5 --job-tolerance 1.9
}

test_missing_job_fails() {
  write_traces
  expect_status 1 rtshim compare reference.csv <(head -n 2 reference.csv)
  expect_match "the simulated trace lacks job 1 of 'a'" stderr
}

test_spreadsheet_export_equals_the_clean_file() {
  write_traces
  printf 'Größen;;\r\n\r\nTask;Job;Response (µs)\r\na;0;1,000\r\nA;1.0;2,0\r\n' >saved.csv
  local encoding
  for encoding in UTF-16 WINDOWS-1252; do
    expect_status 0 rtshim compare reference.csv <(iconv -f UTF-8 -t $encoding saved.csv) --tolerance 0
  done
}

test_bad_input() {
  write_traces
  expect_error 'nothing.csv: No such file' rtshim compare reference.csv nothing.csv
  expect_error 'not a text file' rtshim compare reference.csv /bin/true
  expect_error 'give a percentage' rtshim compare reference.csv simulated.csv --tolerance nan
}

run_tests
