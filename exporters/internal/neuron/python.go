package neuron

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
)

// newPythonNames makes the namespace of the function that builds the network. The script's helpers all start with
// an underscore, as no claimed name does.
func newPythonNames() *names.Table {
	return names.New(names.Rules{MaxLength: maxMechanismLength, Reserved: strings.Fields(`
		False None True and as assert async await break class continue def del elif else except finally for from
		global if import in is lambda nonlocal not or pass raise return try while with yield
		float h int lists math neuron range self str`)})
}

// pythonString quotes text. Go's escapes for an ASCII string mean the same in Python.
func pythonString(text string) string { return strconv.QuoteToASCII(text) }

func pythonNumber(x float64) string { return printer.Python.Number(x) }

// maxInline is the length of the longest list that stands in the script itself.
const maxInline = 12

// lists writes lists as Python expressions. The long ones go in a data file, one a line, since Python compiles a
// long literal slowly and nobody reads it.
type lists struct {
	data  bytes.Buffer
	lines int
}

func (l *lists) write(reader string, n int, item func(i int) string, literal func(string) string) string {
	if n <= maxInline {
		items := make([]string, n)
		for i := range items {
			items[i] = literal(item(i))
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	for i := range n {
		if i > 0 {
			l.data.WriteByte(' ')
		}
		l.data.WriteString(item(i))
	}
	l.data.WriteByte('\n')
	l.lines++
	return fmt.Sprintf("lists.read(%d, %s)", l.lines, reader)
}

func (l *lists) integers(values []int32) string {
	counts, same := true, true
	for i, value := range values {
		counts, same = counts && value == values[0]+int32(i), same && value == values[0]
	}
	switch n := len(values); {
	case n > 2 && counts && values[0] != 0:
		return fmt.Sprintf("range(%d, %d)", values[0], int(values[0])+n)
	case n > 2 && counts:
		return fmt.Sprintf("range(%d)", n)
	case n > 2 && same:
		return fmt.Sprintf("[%d] * %d", values[0], n)
	}
	return l.write("int", len(values), func(i int) string { return strconv.Itoa(int(values[i])) }, func(text string) string { return text })
}

// numbers converts values and writes them, as a single number if they are all the same.
func (l *lists) numbers(values []float64, convert func(float64) float64) string {
	if !slices.ContainsFunc(values, func(x float64) bool { return x != values[0] }) {
		return pythonNumber(convert(values[0]))
	}
	item := func(i int) string { return strconv.FormatFloat(convert(values[i]), 'g', -1, 64) }
	return l.write("float", len(values), item, func(text string) string {
		x, _ := strconv.ParseFloat(text, 64)
		return pythonNumber(x)
	})
}

// identifiers writes names that have been made safe.
func (l *lists) identifiers(values []string) string {
	return l.write("str", len(values), func(i int) string { return values[i] }, pythonString)
}

// call writes a call; the arguments are Python expressions.
func call(function string, args ...string) string {
	return function + "(" + strings.Join(args, ", ") + ")"
}
