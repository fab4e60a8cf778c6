#!/bin/sh
# Prints the theme and the status in angle brackets, with no pipe on the binary's output.
found=$(mktemp)
"${0%/*}/termcap" get theme probe.status "$@" >"$found"
echo "<$(paste -sd' ' "$found")>"
rm "$found"
