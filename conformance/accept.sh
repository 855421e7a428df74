#!/usr/bin/env bash
# Scores bin/jnml on suites of the corpus: accept.sh SUITE... Every suite runs, even after one has failed.
set -euo pipefail
cd "$(dirname "$0")/.."

corpus=${LEMSHUB_CORPUS:-../shared/corpus}
accept=${LEMSHUB_ACCEPT:-../shared/tools/accept.py}
if [[ ! -d $corpus/models || ! -f $accept ]]; then
	echo "The corpus ($corpus) or its scoring script ($accept) is missing; see docs/testing.md" >&2
	exit 1
fi
export NEURON_HOME=$PWD/.tools

# any_of LIST...: a regular expression for the cases that the lists name.
any_of() { sed -e 's/[[:space:]]*#.*//' -e '/^$/d' -e 's/[.]/[.]/g' "$@" | paste -s -d '|' -; }

score() { .tools/bin/python "$accept" --jnml bin/jnml --corpus "$corpus" "$@"; }

status=0
for suite; do
	case $suite in
	neuron) score neuron --only "^(?!($(any_of conformance/cases/neuron-except.txt))$)" || status=1 ;;
	neuron-quick) score neuron --only "^($(any_of conformance/cases/neuron-quick.txt))$" || status=1 ;;
	biomodels) score biomodels --only "^(?!($(any_of conformance/cases/biomodels-except.txt))$)" || status=1 ;;
	*) score "$suite" || status=1 ;;
	esac
done
exit $status
