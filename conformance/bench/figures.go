package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// figure is one line of the table: a goal, and the way to measure it.
type figure struct {
	group         string // by which -rows chooses it
	work, against string
	goal          goal
	measure       func(*bench) (outcome, error)
}

// outcome is what was measured for a figure.
type outcome struct {
	ours, other sample
	agreement   string
}

// goal is a bound on a number that is made from an outcome.
type goal struct {
	text     string
	format   string
	of       func(ours, other sample) float64
	achieved func(float64) bool
}

func faster(times float64) goal {
	text := fmt.Sprintf("%g× faster", times)
	if times == 1 {
		text = "faster"
	}
	ratio := func(ours, other sample) float64 { return other.withoutCompile() / ours.Whole }
	return goal{text, "%s×", ratio, func(x float64) bool { return x >= times }}
}

func atMost(limit float64, format string, of func(ours, other sample) float64) goal {
	return goal{"at most " + fmt.Sprintf(format, fmt.Sprint(limit)), format, of, func(x float64) bool { return x <= limit }}
}

// figures are in the order of running, with the slowest peers last.
func figures() []figure {
	var (
		cell     = model{title: "`cell`", name: "cell", scale: 1}
		hhnet    = model{title: "`hhnet`", name: "hhnet", scale: 1}
		iafnet   = model{title: "`iafnet`", name: "iafnet", scale: 1}
		hhnet10  = model{title: "`hhnet` at scale 10", name: "hhnet", scale: 10}
		iafnet5  = model{title: "`iafnet` at scale 5", name: "iafnet", scale: 5}
		iafnet10 = model{title: "`iafnet` at scale 10", name: "iafnet", scale: 10}
		iafnet50 = model{title: "`iafnet` at scale 50", name: "iafnet", scale: 50}
		oneStep  = model{title: "one step of `cell`", name: "cell", scale: 1, length: 0.01}
		longCell = model{title: "`cell`, 10 times as long", name: "cell", scale: 10}
		longNet  = model{title: "`iafnet`, 10 times as long", name: "iafnet", scale: 1, length: 2000}
		squids   = model{title: "2,000 unconnected HH cells", name: "hhnet", scale: 10, length: 40, unconnected: true}
		hay      = model{title: "the Hay cell", name: "TestL5PC"}

		time     = atMost(12, "%s× the time", func(ours, other sample) float64 { return ours.Whole / other.Whole })
		flat     = atMost(1.2, "%s× the memory", func(ours, other sample) float64 { return ours.PeakMB / other.PeakMB })
		stepping = atMost(2, "%s× the stepping", func(ours, other sample) float64 { return ours.Stepping / other.Stepping })
		memory   = atMost(400, "%s MB", func(ours, _ sample) float64 { return ours.PeakMB })
		start    = atMost(10, "%s ms", func(ours, _ sample) float64 { return 1e3 * ours.Whole })
	)
	return []figure{
		{"start", oneStep.title, "", start, func(b *bench) (outcome, error) {
			run, err := b.result(ours, oneStep, 1)
			return outcome{ours: run.sample}, err
		}},
		grown(hhnet10, hhnet, time), grown(iafnet10, iafnet, time), grown(iafnet50, iafnet5, time),
		grown(longCell, cell, time), grown(longCell, cell, flat), grown(longNet, iafnet, time), grown(longNet, iafnet, flat),
		race("c", squids, vectorisedC, stepping, sameSpikes),
		race("memory", iafnet50, neuronByHand, memory, sameSpikes),
		race("networks", hhnet10, neuronByHand, faster(3), sameSpikes), race("networks", iafnet10, neuronByHand, faster(3), sameSpikes),
		race("networks", hhnet10, eden, faster(1), sameSpikes), race("networks", iafnet10, eden, faster(1), sameSpikes),
		race("networks", hhnet10, brian, faster(1), sameSpikes), race("networks", iafnet10, brian, faster(1), sameSpikes),
		{"biomodels", "BioModels", "libRoadRunner", faster(2), (*bench).bioModels},
		race("jneuroml", cell, jNeuroML, faster(50), sameValues(tolerance)),
		race("jneuroml", hhnet, jNeuroML, faster(500), sameValues(tolerance)),
		race("jneuroml", iafnet, jNeuroML, faster(300), sameValues(tolerance)),
		race("hay", hay, neuronExport, faster(2), sameValues(exportTolerance)),
	}
}

// result is a program's cost on a model, and the folder with its output.
type result struct {
	sample
	dir string
}

type resultKey struct {
	program string
	models  [2]model // the second is there only if two take turns
	threads int
}

// result runs a program on a model.
func (b *bench) result(p program, m model, threads int) (result, error) {
	all, err := b.inTurn(p, threads, m)
	if err != nil {
		return result{}, err
	}
	return all[0], nil
}

// inTurn runs a program on one or two models, unless another figure has done so.
func (b *bench) inTurn(p program, threads int, models ...model) ([]result, error) {
	key := resultKey{program: p.name, threads: threads}
	copy(key.models[:], models)
	if known, ok := b.results[key]; ok {
		return known, nil
	}
	var all []result
	var commands []func() (sample, error)
	for _, m := range models {
		dir, err := b.place(m)
		if err != nil {
			return nil, err
		}
		e, err := p.prepare(b, m, dir, threads)
		if err != nil {
			return nil, err
		}
		all, commands = append(all, result{dir: dir}), append(commands, e.run)
	}
	samples, err := b.repeat(commands...)
	if err != nil {
		return nil, err
	}
	for i, s := range samples {
		all[i].sample = s
	}
	b.results[key] = all
	return all, nil
}

// peerError is a peer that gave no result, which is no fault of ours.
type peerError struct{ error }

// race sets us against a peer. Only in the networks can every peer use several threads.
func race(group string, m model, peer program, g goal, agree check) figure {
	return figure{group, m.title, peer.name, g, func(b *bench) (outcome, error) {
		threads := 1
		if group == "networks" {
			threads = b.threads
		}
		our, err := b.result(ours, m, threads)
		if err != nil {
			return outcome{}, err
		}
		their, err := b.result(peer, m, threads)
		if err != nil {
			return outcome{ours: our.sample}, peerError{err}
		}
		agreement, err := agree.on(our.dir, their.dir)
		return outcome{our.sample, their.sample, agreement}, err
	}}
}

// grown sets a model against the one that is a tenth of it.
func grown(large, small model, g goal) figure {
	return figure{"scaling", large.title, "jnml on " + small.title, g, func(b *bench) (outcome, error) {
		both, err := b.inTurn(ours, 1, small, large)
		if err != nil {
			return outcome{}, err
		}
		tenth, whole := both[0], both[1]
		o := outcome{ours: whole.sample, other: tenth.sample}
		if large.name == "cell" || large.length > 0 {
			o.agreement, err = sameStart(whole.dir, tenth.dir, small.name+".dat")
		}
		return o, err
	}}
}

// sameStart checks that a long run begins as the short one, short of the end of that one's pulses.
func sameStart(long, short, name string) (string, error) {
	whole, err := os.ReadFile(filepath.Join(long, name))
	if err != nil {
		return "", err
	}
	part, err := os.ReadFile(filepath.Join(short, name))
	if err != nil {
		return "", err
	}
	if len(part) == 0 || !bytes.HasPrefix(whole, part[:len(part)*99/100]) {
		return "", errors.New("the long run does not begin as the short one")
	}
	return "the same start", nil
}
