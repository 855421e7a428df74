package spineml

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/importers/internal/neural"
)

const (
	simpleValues   = "FixedValue UniformDistribution NormalDistribution PoissonDistribution"
	connectivities = "OneToOneConnection AllToAllConnection FixedProbabilityConnection ConnectionList PythonScriptConnection KernelConnection"
)

// setProperty gives a parameter or state a value. One with no content, which SpineCreator writes, changes nothing.
func setProperty(f *neural.File, e *etree.Element, g *neural.Group) {
	name, known := f.Required(e, "name"), g.Class.Names(neural.Parameter, neural.State)
	if !slices.Contains(known, name) {
		f.Fail(e, "name", "%s has no parameter or state variable %q", g.Class.Name, name).Hintf("%s", diag.Suggest(name, known, "remove this property"))
		return
	}
	v := g.Class.Variable(name)
	if own := label(e); own != "" && v.Label != "" && own != v.Label {
		f.Warnf(f.At(e, "dimension"), "%s is labelled %s here and %s in its component, and the number is not converted", name, own, v.Label).Hintf("give it in %s", v.Label)
	}
	f.Children(e, simpleValues+" ValueList")
	switch value := f.Optional(e, simpleValues+" ValueList"); {
	case value == nil:
	case value.Tag == "ValueList":
		g.Values[v] = valueList(f, value, g, g.Values[v])
	default:
		g.Values[v] = simpleValue(f, value)
	}
}

func simpleValue(f *neural.File, e *etree.Element) *neural.Value {
	value := &neural.Value{Pos: f.Pos(e)}
	switch e.Tag {
	case "FixedValue":
		value.Single = f.Number(e, "value")
		return value
	case "UniformDistribution":
		value.Arguments = map[string]float64{"minimum": f.Number(e, "minimum"), "maximum": f.Number(e, "maximum")}
	case "NormalDistribution":
		value.Arguments = map[string]float64{"mean": f.Number(e, "mean"), "variance": f.Number(e, "variance")}
	case "PoissonDistribution":
		value.Arguments = map[string]float64{"rate": f.Number(e, "mean")}
	}
	value.Distribution, value.Seed = strings.ToLower(strings.TrimSuffix(e.Tag, "Distribution")), seed(f, e)
	return value
}

func seed(f *neural.File, e *etree.Element) string {
	if neural.Attribute(e, "seed") == "" {
		return ""
	}
	return strconv.FormatInt(int64(math.Mod(f.Number(e, "seed"), 1<<53)), 10)
}

// valueList sets the instances that it names. The others keep their earlier value.
func valueList(f *neural.File, e *etree.Element, g *neural.Group, earlier *neural.Value) *neural.Value {
	if g.Size == neural.UnknownSize || g.Size > 10*neural.SizeAtMost {
		f.Fail(e, "", "values cannot be listed for connections that are drawn at random, or for more than %d", 10*neural.SizeAtMost).
			Hintf("give one value or a distribution, or list the connections too")
		return earlier
	}
	list := slices.Repeat([]float64{math.NaN()}, g.Size)
	set := func(at *etree.Element, index, number float64) {
		if neural.IsIndex(index, g.Size) && !math.IsNaN(number) && !math.IsInf(number, 0) {
			list[int(index)] = number
		} else {
			f.Fail(at, "", "the value %g for index %g does not suit %s, which has %d instances", number, index, g.Name, g.Size).Hintf("give finite numbers, for indices from 0 on")
		}
	}
	for _, entry := range f.Children(e, "Value BinaryFile") {
		if entry.Tag == "Value" {
			set(entry, f.Number(entry, "index"), f.Number(entry, "value"))
			continue
		}
		for record := range slices.Chunk(records(f, entry, "num_elements", 12), 12) {
			set(entry, float64(binary.LittleEndian.Uint32(record)), math.Float64frombits(binary.LittleEndian.Uint64(record[4:])))
		}
	}
	for i, number := range list {
		switch {
		case !math.IsNaN(number):
		case earlier == nil:
			list[i] = 0
		case earlier.Distribution != "":
			f.Fail(e, "", "a list cannot change just some of the values that are drawn at random").Hintf("list them all")
			return earlier
		case earlier.List != nil:
			list[i] = earlier.List[i]
		default:
			list[i] = earlier.Single
		}
	}
	return neural.Listed(list, nil, f.Pos(e))
}

// records returns the content of a BinaryFile, whose length must be what an attribute says.
func records(f *neural.File, e *etree.Element, countAttribute string, size int) []byte {
	if packed := neural.Attribute(e, "packed_data"); packed == "false" || packed == "0" {
		f.Fail(e, "packed_data", "only packed binary lists can be read").Hintf("save the project with a later SpineCreator")
		return nil
	}
	data, ok := f.Bytes(e, "file_name")
	count := f.NumberOr(e, countAttribute, float64(len(data)/size))
	if ok && (len(data)%size != 0 || float64(len(data)/size) != count) {
		f.Fail(e, "file_name", "%s has %d bytes, but %.0f entries of %d bytes need %.0f", neural.Attribute(e, "file_name"), len(data), count, size, count*float64(size)).
			Hintf("correct %s, or save the project again", countAttribute)
		return nil
	}
	return data
}

func readDelay(f *neural.File, e *etree.Element) *neural.Value {
	f.Children(e, simpleValues)
	inner := f.One(e, simpleValues)
	if inner == nil {
		return nil
	}
	if unit := neural.Attribute(e, "dimension", "Dimension"); strings.Trim(unit, "?") != "" && !strings.EqualFold(unit, "ms") {
		f.Warnf(f.At(e, "dimension"), "this delay is labelled %s, but is read in ms", unit).Hintf("give it in ms")
	}
	value := simpleValue(f, inner)
	value.Unit = &neural.Millisecond
	return value
}

func readConnectivity(f *neural.File, e *etree.Element, p *neural.Projection) {
	p.Rule = neural.Rule{Pos: f.Pos(e)}
	if delay := f.Optional(e, "Delay"); delay != nil {
		p.Delay = readDelay(f, delay)
	}
	switch e.Tag {
	case "OneToOneConnection":
		p.Rule.Kind = neural.OneToOne
	case "AllToAllConnection":
		p.Rule.Kind = neural.AllToAll
	case "FixedProbabilityConnection":
		p.Rule.Kind, p.Rule.Number, p.Rule.Seed = neural.Probability, f.Number(e, "probability"), seed(f, e)
	case "ConnectionList":
		readList(f, e, p)
		return
	default:
		refuseScript(f, e)
		return
	}
	f.Children(e, "Delay")
}

func refuseScript(f *neural.File, e *etree.Element) {
	f.Fail(e, "", "these connections are made by a script or kernel, and no list of them is stored").
		Hintf("generate them in SpineCreator and save the project; scripts are never run")
}

// readList takes a connection's own delay where it has one, and otherwise the list's.
func readList(f *neural.File, e *etree.Element, p *neural.Projection) {
	p.Rule.Kind = neural.List
	var delays []float64
	add := func(source, target int32, delay float64) {
		p.Rule.Pairs, delays = append(p.Rule.Pairs, [2]int32{source, target}), append(delays, delay)
	}
	for _, entry := range f.Children(e, "Delay Connection BinaryFile") {
		switch entry.Tag {
		case "Connection":
			add(int32(f.Count(entry, "src_neuron", math.MaxInt32-1)), int32(f.Count(entry, "dst_neuron", math.MaxInt32-1)), f.NumberOr(entry, "delay", math.NaN()))
		case "BinaryFile":
			readBinaryList(f, entry, add)
		}
	}
	if len(delays) == 0 && e.FindElement(".//Script") != nil && !f.Failed() {
		refuseScript(f, e)
	} else if len(delays) == 0 {
		f.Warnf(f.Pos(e), "this list has no connections").Hintf("if a script should make them, generate them in SpineCreator and save the project")
	}
	if !slices.ContainsFunc(delays, func(delay float64) bool { return !math.IsNaN(delay) }) {
		return
	}
	for i, delay := range delays {
		switch {
		case !math.IsNaN(delay):
		case p.Delay == nil:
			delays[i] = 0
		case p.Delay.Varies():
			f.Fail(e, "", "only some connections have a delay, and that of the others is drawn at random").Hintf("give all of them a delay, or none")
			return
		default:
			delays[i] = p.Delay.Single
		}
	}
	p.Delay = neural.Listed(delays, &neural.Millisecond, f.Pos(e))
}

// readBinaryList reads two 32-bit indices for each connection and, if a flag says so, a delay in single precision.
func readBinaryList(f *neural.File, e *etree.Element, add func(source, target int32, delay float64)) {
	size := 8
	if f.NumberOr(e, "explicit_delay_flag", 0) != 0 {
		size = 12
	}
	for record := range slices.Chunk(records(f, e, "num_connections", size), size) {
		delay := math.NaN()
		if size == 12 { // by way of its shortest digits, so that 0.1 is the same number as in the XML
			stored := math.Float32frombits(binary.LittleEndian.Uint32(record[8:]))
			delay = f.ParseNumber(strconv.FormatFloat(float64(stored), 'g', -1, 32), e, "file_name")
		}
		add(int32(binary.LittleEndian.Uint32(record)), int32(binary.LittleEndian.Uint32(record[4:])), delay)
	}
}
