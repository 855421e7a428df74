# docs/testing.md describes the targets and the settings.
LEMSHUB_CORPUS ?= $(CURDIR)/../shared/corpus
LEMSHUB_ACCEPT ?= $(CURDIR)/../shared/tools/accept.py
LEMSHUB_BENCHMODELS ?= $(CURDIR)/../shared/tools/benchmodels.py
export LEMSHUB_CORPUS LEMSHUB_ACCEPT LEMSHUB_BENCHMODELS
export CGO_ENABLED = 0

# Sources of one kind, less those in hidden, ignored and test data folders.
sources = $(shell find . \( -name '.?*' -o -name testdata -o -path ./out \) -prune -o -name '*.$(1)' -print)

.PHONY: build dist demo test fuzz tools lint conformance conformance-quick conformance-damage conformance-user conformance-biomodels conformance-matrix conformance-roundtrip conformance-openmodelica bench bench-peer bench-neuron clean

build:
	go build -trimpath -o bin/jnml ./cmd/jnml

dist:
	rm -rf dist
	go run ./cmd/dist -o dist $(DISTFLAGS)

demo: build
	mkdir -p out
	cd out && ../bin/jnml run ../examples/LEMS_relay.xml
	bin/jnml export examples/LEMS_relay.xml --to neuron -o out/neuron

test:
	go test -short -timeout 30m ./...

FUZZTIME ?= 10m
fuzz:
	conformance/fuzz.sh $(FUZZTIME) $(FUZZFLAGS)

tools:
	@conformance/install/install.sh

lint: tools
	@unformatted=$$(gofmt -l $(call sources,go)) && test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	.tools/bin/staticcheck ./...
	.tools/bin/ruff check $(call sources,py)
	.tools/bin/mypy --strict $(call sources,py)

conformance: build tools
	LEMSHUB_REQUIRE_ALL=1 go test -count=1 -timeout 2h ./...
	conformance/accept.sh validate traces spikes neuron cable brian2 sbml biomodels

conformance-quick: build tools
	conformance/accept.sh validate traces spikes neuron-quick
	bin/jnml conformance sbml "$$LEMSHUB_CORPUS/sbml-test-suite"

conformance-user: tools
	LEMSHUB_REQUIRE_ALL=1 go test -count=1 -timeout 20m ./conformance/user $(USERFLAGS)

conformance-damage: tools
	LEMSHUB_REQUIRE_ALL=1 go test -count=1 -v -run TestDamagedFiles ./core/validate ./conformance $(DAMAGEFLAGS)

conformance-biomodels: build tools
	.tools/bin/python conformance/biomodels/compare.py "$$LEMSHUB_CORPUS/biomodels" $(BIOMODELSFLAGS)

conformance-roundtrip:
	go run ./conformance/matrix -corpus "$$LEMSHUB_CORPUS" -targets nineml,spineml -models '^[^B]|^B[^I]' -store out/roundtrip -redo . $(MATRIXFLAGS)

conformance-matrix: tools
	PATH="$(CURDIR)/.tools/bin:$$PATH" go run ./conformance/matrix -corpus "$$LEMSHUB_CORPUS" -peer jneuroml $(MATRIXFLAGS)

conformance-openmodelica:
	@conformance/install/install.sh openmodelica
	LEMSHUB_REQUIRE_ALL=1 LEMSHUB_MODELICA=openmodelica go test -count=1 -timeout 1h -run Modelica ./conformance

bench: build
	@conformance/install/install.sh bench
	go run ./conformance/bench -models "$$LEMSHUB_BENCHMODELS" -rows all -markdown out/bench.md $(BENCHFLAGS)

bench-peer: build tools
	go run ./conformance/bench -models "$$LEMSHUB_BENCHMODELS" $(BENCHFLAGS)

bench-neuron: build tools
	NEURON_HOME=$(CURDIR)/.tools go run ./conformance/bench $(BENCHFLAGS) \
		-neuron "$$LEMSHUB_CORPUS/models/L5bPyrCellHayEtAl2011/neuroConstruct/generatedNeuroML2/LEMS_TestL5PC.xml"

clean:
	rm -rf bin dist out
