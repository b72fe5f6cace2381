# shellcheck shell=bash

# browse PAGE FLAG...: headless Chromium, which can reach no other machine. It is
# started without Debian's wrapper, which turns online services on.
browse() {
  HOME=$PWD DBUS_SESSION_BUS_ADDRESS=disabled: DBUS_SYSTEM_BUS_ADDRESS=disabled: \
    /usr/lib/chromium/chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage --no-first-run \
    --disable-background-networking --disable-component-update --disable-extensions \
    --no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' --window-size=1280,2300 \
    "${@:2}" "file://$PWD/$1" 2>browser.log
}

# evaluate PAGE EXPRESSION: prints its value as JSON, once the page has loaded.
evaluate() {
  {
    cat "$1"
    echo "<script>console.log('=' + JSON.stringify($2) + '=')</script>"
  } >probe.html
  browse probe.html --enable-logging=stderr --dump-dom >/dev/null
  if grep 'CONSOLE' browser.log | grep -v '"=.*=", source' >&2; then return 1; fi
  sed -n 's/.*CONSOLE[^"]*"=\(.*\)=", source.*/\1/p' browser.log | grep .
}
