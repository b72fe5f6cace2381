#!/usr/bin/env bash
# assemble.sh STYLE SCRIPT...: prints one self-contained page, whose data is
# still to be put in place of the marker.

set -euo pipefail
cat <<END
<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="rtshim">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>rtshim</title>
<style>
$(<"$1")
</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script id="data" type="application/json">@DATA@</script>
END
for script in "${@:2}"; do
  printf '<script>\n%s\n</script>\n' "$(grep -v '^//# sourceMappingURL' "$script")"
done
