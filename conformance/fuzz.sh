#!/usr/bin/env bash
# Runs every fuzz target in turn: fuzz.sh TIME [FLAG...], with flags for go test. All run, even after one has failed.
# FUZZONLY, if set, is a regular expression that the package or the target's name must match.
# Shrinking each new input is kept short, or it would take most of the time.
set -euo pipefail
cd "$(dirname "$0")/.."

time=$1
shift
status=0
while IFS=: read -r file name; do
	target="$(dirname "$file") ${name#func }"
	if [[ $target =~ ${FUZZONLY:-.} ]]; then
		echo "== $target"
		go test "${target% *}" -run '^$' -fuzz "^${target#* }\$" -fuzztime "$time" -fuzzminimizetime 100x "$@" </dev/null || status=1
	fi
done < <(grep -roE --include='*_test.go' --exclude-dir='.?*' '^func Fuzz[[:alnum:]_]*' . | sort)
exit $status
