package core_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"lemshub/core"
	"lemshub/core/system"
)

const squidChannels = `<ionChannelHH id="na" conductance="10pS">
<gateHHrates id="m" instances="3"><forwardRate type="HHExpLinearRate" rate="1per_ms" midpoint="-40mV" scale="10mV"/><reverseRate type="HHExpRate" rate="4per_ms" midpoint="-65mV" scale="-18mV"/></gateHHrates>
<gateHHrates id="h" instances="1"><forwardRate type="HHExpRate" rate="0.07per_ms" midpoint="-65mV" scale="-20mV"/><reverseRate type="HHSigmoidRate" rate="1per_ms" midpoint="-35mV" scale="10mV"/></gateHHrates></ionChannelHH>
<ionChannelHH id="k" conductance="10pS">
<gateHHrates id="n" instances="4"><forwardRate type="HHExpLinearRate" rate="0.1per_ms" midpoint="-55mV" scale="10mV"/><reverseRate type="HHExpRate" rate="0.125per_ms" midpoint="-65mV" scale="-80mV"/></gateHHrates></ionChannelHH>`

const squidDensities = `<channelDensity id="leak" ionChannel="pas" condDensity="0.3mS_per_cm2" erev="-20mV" ion="non_specific"/>
<channelDensity id="sodium" ionChannel="na" condDensity="120mS_per_cm2" erev="50mV" ion="na"/>
<channelDensity id="potassium" ionChannel="k" condDensity="36mS_per_cm2" erev="-77mV" ion="k"/>`

// squid is the cell "c", whose leak makes it fire by itself.
func squid(morphology, more string) string {
	return squidChannels + strings.NewReplacer(`spikeThresh value="1V"`, `spikeThresh value="0mV"`, `Potential value="0mV"`, `Potential value="-65mV"`).
		Replace(passiveCell(morphology, squidDensities+more))
}

var (
	soma     = cylinder(0, "", 0, 20, 20, 1)
	branched = soma + cylinder(1, `<parent segment="0"/>`, 20, 400, 2, 40) + cylinder(2, `<parent segment="0"/>`, 20, 300, 1, 30)
)

// ring makes populations of the cell "c", each of which excites the next at random, and records some of each.
func ring(definitions string, populations, size int, delay, length, step string) string {
	r := rand.New(rand.NewPCG(1, 2))
	var members, projections, events strings.Builder
	var paths []string
	for p := range populations {
		fmt.Fprintf(&members, `<population id="p%d" component="c" size="%d"/>`, p, size)
		paths = append(paths, fmt.Sprintf("p%d[0]/v", p), fmt.Sprintf("p%d[%d]/v", p, size-1))
		if delay == "" {
			continue
		}
		fmt.Fprintf(&projections, `<projection id="from%[1]d" presynapticPopulation="p%[1]d" postsynapticPopulation="p%[2]d" synapse="syn">`, p, (p+1)%populations)
		for i := range 3 * size {
			fmt.Fprintf(&projections, `<connectionWD id="%d" preCellId="../p%d[%d]" postCellId="../p%d[%d]" weight="%.3f" delay="%s"/>`,
				i, p, r.IntN(size), (p+1)%populations, r.IntN(size), r.Float64(), delay)
		}
		projections.WriteString("</projection>")
		for i := 0; i < size; i += 7 {
			fmt.Fprintf(&events, `<EventSelection id="%d" select="p%d[%d]" eventPort="spike"/>`, p*size+i, p, i)
		}
	}
	model := experiment(definitions+`<expTwoSynapse id="syn" gbase="1nS" erev="0mV" tauRise="0.2ms" tauDecay="2ms"/><network id="it">`+
		members.String()+projections.String()+`</network>`, length, step, paths...)
	return strings.Replace(model, "</Simulation>", `<EventOutputFile id="e" fileName="out.spikes" format="TIME_ID">`+events.String()+"</EventOutputFile></Simulation>", 1)
}

const leaky = `<iafRefCell id="c" C="20pF" thresh="-50mV" reset="-60mV" leakConductance="10nS" leakReversal="-45mV" refract="1ms"/>`

// restless draws a new threshold and rate whenever it fires.
const restless = `<ComponentType name="restless" extends="iafCell"><Dynamics>
<StateVariable name="v" dimension="voltage" exposure="v"/><StateVariable name="luck" dimension="none"/>
<DerivedVariable name="iSyn" dimension="current" exposure="iSyn" select="synapses[*]/i" reduce="add"/>
<DerivedVariable name="iMemb" dimension="current" exposure="iMemb" value="leakConductance * exp(luck) * (leakReversal - v) + iSyn"/>
<TimeDerivative variable="v" value="iMemb / C"/><OnStart><StateAssignment variable="v" value="reset"/></OnStart>
<OnCondition test="v .gt. thresh"><StateAssignment variable="v" value="reset"/><StateAssignment variable="luck" value="random(1)"/><EventOut port="spike"/></OnCondition>
</Dynamics></ComponentType><restless id="c" C="20pF" thresh="-50mV" reset="-60mV" leakConductance="10nS" leakReversal="-45mV"/>`

const markov = `<ionChannelKS id="ks" conductance="10pS"><gateKS id="g" instances="1"><closedState id="shut"/><openState id="open"/>
<forwardTransition id="f" from="shut" to="open"><rate type="HHExpRate" rate="1per_ms" midpoint="0mV" scale="20mV"/></forwardTransition>
<reverseTransition id="r" from="shut" to="open"><rate type="HHExpRate" rate="1per_ms" midpoint="-60mV" scale="-40mV"/></reverseTransition></gateKS></ionChannelKS>`

// transcript keeps every bit of a run.
type transcript struct {
	bits   []uint64
	events int
}

func (r *transcript) Row(_ float64, values []float64) error {
	for _, x := range values {
		r.bits = append(r.bits, math.Float64bits(x))
	}
	return nil
}

func (r *transcript) Event(_, source int, t float64) {
	r.bits, r.events = append(r.bits, uint64(source), math.Float64bits(t)), r.events+1
}

func mustLower(t testing.TB, model string) *system.System {
	sys, err := lower(t, t.TempDir(), model)
	if err != nil {
		t.Fatal(err)
	}
	return sys
}

func TestEveryBackEndAndNumberOfThreadsGivesTheSameBits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	withScheme := markov + squid(soma, `<channelDensity id="slow" ionChannel="ks" condDensity="1mS_per_cm2" erev="-77mV" ion="k"/>`)
	for name, model := range map[string]string{
		"one large population":   ring(squid(soma, ""), 1, 1003, "1ms", "5ms", "0.025ms"),
		"many small populations": ring(squid(soma, ""), 9, 101, "0.5ms", "5ms", "0.025ms"),
		"several chunks":         ring(leaky, 1, 7001, "0.5ms", "10ms", "0.1ms"),
		"no delays":              ring(leaky, 2, 3001, "0ms", "10ms", "0.1ms"),
		"random resets":          ring(restless, 3, 2100, "0.3ms", "10ms", "0.1ms"),
		"kinetic schemes":        ring(withScheme, 2, 150, "1ms", "5ms", "0.025ms"),
		"cables":                 ring(squid(branched, ""), 2, 9, "1ms", "5ms", "0.025ms"),
	} {
		sys := mustLower(t, model)
		for _, method := range []string{"euler", "implicit"} {
			if name == "cables" && method == "euler" {
				continue
			}
			var want transcript
			for i, backEnd := range []string{"portable", "avx2", "native", "portable"} {
				t.Setenv("LEMSHUB_BACKEND", backEnd)
				var got transcript
				if _, err := core.Stream(t.Context(), sys, &got, core.SimulateOptions{Method: method, Threads: 1 + i}); err != nil {
					t.Fatal(err)
				}
				if i == 0 {
					want = got
				}
				if !slices.Equal(got.bits, want.bits) || got.events == 0 {
					t.Errorf("%s, %s: %s on %d threads has %d events, and differs or has none", name, method, backEnd, 1+i, got.events)
				}
			}
		}
	}
}

func TestABlowUpIsNamedAlikeByAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	sys := mustLower(t, ring(squid(soma, ""), 1, 2000, "", "100ms", "0.5ms"))
	_, want := core.Stream(t.Context(), sys, &transcript{}, core.SimulateOptions{Threads: 1})
	if _, got := core.Stream(t.Context(), sys, &transcript{}, core.SimulateOptions{Threads: 2}); want == nil || got == nil || got.Error() != want.Error() {
		t.Errorf("got %v, want %v", got, want)
	}
}

// A rate that is hoisted out of the step must follow the handler that changes it.
func TestAnEventRenewsWhatIsComputedFromItsVariables(t *testing.T) {
	model := experiment(`<ComponentType name="counter" extends="baseCell"><Constant name="SEC" dimension="time" value="1s"/>
<EventPort name="in" direction="in"/><Exposure name="x" dimension="none"/>
<Dynamics><StateVariable name="n" dimension="none"/><StateVariable name="x" dimension="none" exposure="x"/>
<TimeDerivative variable="x" value="12 / (n + 1) / SEC"/><OnEvent port="in"><StateAssignment variable="n" value="2*n + 1"/></OnEvent></Dynamics></ComponentType>
<ComponentType name="link" extends="explicitConnection"><Structure><With instance="from" as="a"/><With instance="to" as="b"/><EventConnection from="a" to="b"/></Structure></ComponentType>
<counter id="c"/><spikeGenerator id="g" period="2s"/>
<network id="it"><population id="p" component="c" size="2"/><population id="s" component="g" size="1"/><link from="s[0]" to="p[1]"/></network>`,
		"6s", "1s", "p[0]/x", "p[1]/x")
	for _, model := range []string{model, implicitly(model)} {
		got := simulate(t, model)
		expect(t, got[0], 0, 12, 24, 36, 48, 60, 72)
		expect(t, got[1], 0, 12, 24, 30, 36, 39, 42)
	}
}

func TestAnUnknownBackEndIsRefused(t *testing.T) {
	t.Setenv("LEMSHUB_BACKEND", "fast")
	if err := simulateIn(t, t.TempDir(), ring(leaky, 1, 1, "", "1ms", "1ms")); err == nil || !strings.Contains(err.Error(), "native, avx2 or portable") {
		t.Errorf("got %v", err)
	}
}

// stepTimer times a benchmark's steps, without what comes before them.
type stepTimer struct {
	transcript
	b    *testing.B
	stop context.CancelFunc
}

func (s *stepTimer) Row(float64, []float64) error {
	if !s.b.Loop() {
		s.stop()
	}
	return nil
}

func BenchmarkStep(b *testing.B) {
	for _, c := range []struct{ name, model string }{
		{"one squid cell", ring(squid(soma, ""), 1, 1, "", "1e6s", "0.01ms")},
		{"2000 squid cells", ring(squid(soma, ""), 1, 2000, "", "1e6s", "0.01ms")},
		{"10000 leaky cells, connected", ring(leaky, 1, 10000, "1ms", "1e6s", "0.1ms")},
		{"10 cables", ring(squid(branched, ""), 1, 10, "", "1e6s", "0.01ms")},
	} {
		b.Run(c.name, func(b *testing.B) {
			ctx, stop := context.WithCancel(b.Context())
			defer stop()
			if _, err := core.Stream(ctx, mustLower(b, c.model), &stepTimer{b: b, stop: stop}, core.SimulateOptions{}); !errors.Is(err, context.Canceled) {
				b.Fatal(err)
			}
		})
	}
}
