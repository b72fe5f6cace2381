#!/usr/bin/env bash
source tests/seeing/lib.sh
source tests/seeing/browser.sh

readonly CONTENT='{
  titles: [...document.querySelectorAll("h1, h2")].map((title) => title.textContent),
  text: document.body.innerText,
  injected: document.querySelectorAll("b").length,
  painted: [...document.querySelectorAll("canvas")].map((canvas) =>
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some((byte) => byte > 0)),
}'

test_a_run() {
  rtshim run --html run.html -- "$APP" "$ODD_NAME"
  evaluate run.html "{...$CONTENT, zoom: ['+', '−', 'Whole run', 'Show'].map((text) => {
    [...document.querySelectorAll('button')].find((button) => button.textContent === text).click();
    return schedule.length;
  })}" >page.json
  expect_json '.titles == ["1 deadline missed in 9 jobs", "Schedule", "Where the worst jobs spent their time",
    "Response times", "Core load", "Locks", "Caches", "Hot functions"]' page.json
  expect_json '.text | contains("blocked on mutex bus held by main 1.3 ms") and contains("</script><b>")' page.json
  expect_json '.injected == 0 and .painted == [true, true, true, true]' page.json
  expect_json '.zoom | .[1] == 2 * .[0] and .[2] > 1e9 and .[3] == .[1]' page.json
  expect_eq 0 "$(grep -Eic '<(script|link|img)[^>]* (src|href)=' run.html)"
}

test_a_sweep() {
  rtshim sweep --vary cpu.cores=1,2 --vary 'env.X=<b>,</script>' --trials 3 --out s.csv --html s.html -- "$APP" reader
  evaluate s.html "$CONTENT" >page.json
  expect_json '.titles == ["0 of 4 points met every deadline", "Best points", "By cpu.cores", "By env.X"]' page.json
  expect_json '.injected == 0 and (.painted | length >= 6 and all) and (.text | contains("</script>"))' page.json
}

test_a_sweep_that_checked_nothing() {
  rtshim sweep --vary cpu.cores=1,2 --out s.csv --html s.html -- true
  evaluate s.html "$CONTENT" >page.json
  expect_json '.titles[0] == "0 of 2 points met every deadline; 2 unknown"' page.json
}

run_tests
