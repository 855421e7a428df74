package tools

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lemshub/core/outfile"
)

// tabulation makes a model's output files from the one table that a tool writes. The export tells how, in comment
// lines that start with "jnml:".
type tabulation struct {
	tool        string
	steps       int
	step        float64
	rowsPerStep int
	model       []string // the words of the line "model", which are the driver's own
	// columns names the table's columns after time, as the tool knows them.
	columns  []string
	files    []*tabulatedFile
	overflow int // the column that turns 1 if the export ran out of room for delayed events, or 0
}

type tabulatedFile struct {
	kind, name string
	timeFirst  bool
	columns    []int
	sources    []*eventSource
	text       []byte
}

// eventSource has the columns that count a port's events and give the time of the last, how many were
// sent together then, and the time of the one before those.
type eventSource struct {
	id                              string
	count, last, together, previous int
	seen                            int
}

func readTabulation(tool, path string) (*tabulation, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	t := &tabulation{tool: tool}
	for line := range strings.Lines(string(text)) {
		directive, ok := strings.CutPrefix(strings.TrimLeft(line, "#/"), " jnml: ")
		if ok && t.follow(strings.Split(strings.TrimRight(directive, "\r\n"), " ")) != nil {
			return nil, fmt.Errorf("%s has a line that cannot be followed: %s", path, strings.TrimSpace(line))
		}
	}
	if t.rowsPerStep < 1 {
		return nil, fmt.Errorf("%s does not say which output files to write; export the model again", path)
	}
	return t, nil
}

func (t *tabulation) follow(words []string) (err error) {
	column := func(name string) int {
		t.columns = append(t.columns, name)
		return len(t.columns)
	}
	switch kind, args := words[0], words[1:]; {
	case kind == "model":
		t.model = args
	case kind == "steps":
		_, err = fmt.Sscan(strings.Join(args, " "), &t.steps, &t.step, &t.rowsPerStep)
	case len(args) == 0:
		err = errors.ErrUnsupported
	case kind == "data", kind == "times", kind == "events":
		file := &tabulatedFile{kind: kind, timeFirst: args[len(args)-1] == "TIME_ID"}
		file.name, err = url.QueryUnescape(args[0])
		t.files = append(t.files, file)
	case kind == "overflow":
		t.overflow = column(args[0])
	case kind == "column" && t.files != nil:
		file := t.files[len(t.files)-1]
		file.columns = append(file.columns, column(args[0]))
	case kind == "source" && t.files != nil && len(args) == 5:
		file, source := t.files[len(t.files)-1], &eventSource{count: column(args[1]), last: column(args[2]), together: column(args[3]), previous: column(args[4])}
		source.id, err = url.QueryUnescape(args[0])
		file.sources = append(file.sources, source)
	default:
		err = errors.ErrUnsupported
	}
	return err
}

// read takes the table. The rows at the model's steps go to the data files; all of them may show events.
// isStep tells these apart, from a row's number and time.
func (t *tabulation) read(path string, isStep func(row int, time float64) bool) error {
	table, err := os.Open(path)
	if err != nil {
		return errors.New("it wrote no results")
	}
	defer table.Close()
	lines, step := bufio.NewScanner(table), 0
	lines.Buffer(nil, math.MaxInt)
	for row := 0; lines.Scan(); row++ {
		fields := bytes.Fields(lines.Bytes())
		if len(fields) != len(t.columns)+1 {
			return fmt.Errorf("its results have %d columns, not %d", len(fields), len(t.columns)+1)
		}
		if t.overflow > 0 && numberIn(fields[t.overflow]) > 0.5 {
			return fmt.Errorf("at t = %s more delayed events were on their way at once than the export has room for", fields[0])
		}
		if err := t.noteEvents(fields); err != nil {
			return err
		}
		if time, due := numberIn(fields[0]), float64(step)*t.step; isStep(row, time) {
			if math.Abs(time-due) > 1e-6*max(due, t.step) {
				return fmt.Errorf("its results have a row at t = %v where that at %v is due", time, due)
			}
			t.addRow(due, fields)
			step++
		}
	}
	if step != t.steps+1 && lines.Err() == nil {
		return fmt.Errorf("it stopped after %d of %d rows", step, t.steps+1)
	}
	return lines.Err()
}

// conclude writes the output files, unless running the tool on a file, or reading its table, ended in err.
func (t *tabulation) conclude(p *process, file, dir string, err error) error {
	if limit, ok := errors.AsType[*LimitError](err); ok {
		return limit
	}
	if err != nil {
		return p.failure(t.tool+" failed to run "+file, err)
	}
	return t.write(dir)
}

func numberIn(field []byte) float64 {
	x, err := strconv.ParseFloat(string(field), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func (t *tabulation) addRow(time float64, fields [][]byte) {
	for _, file := range t.files {
		if file.kind == "events" {
			continue
		}
		file.text = strconv.AppendFloat(file.text, time, 'g', 15, 64)
		for _, column := range file.columns {
			file.text = append(append(file.text, '\t'), fields[column]...)
		}
		if file.kind == "data" {
			file.text = append(file.text, '\t')
		}
		file.text = append(file.text, '\n')
	}
}

func (t *tabulation) noteEvents(fields [][]byte) error {
	type event struct{ time, id []byte }
	for _, file := range t.files {
		var fresh []event
		for _, source := range file.sources {
			count := int(math.Round(numberIn(fields[source.count]))) - source.seen
			earlier := count - int(math.Round(numberIn(fields[source.together])))
			if earlier > 1 {
				return &LimitError{Tool: t.tool, What: fmt.Sprintf("source %s sent so many events between two rows, at t = %s, that their times are lost", source.id, fields[0])}
			}
			for k := range count {
				column := source.last
				if k < earlier {
					column = source.previous
				}
				source.seen, fresh = source.seen+1, append(fresh, event{fields[column], []byte(source.id)})
			}
		}
		slices.SortStableFunc(fresh, func(a, b event) int { return cmp.Compare(numberIn(a.time), numberIn(b.time)) })
		for _, e := range fresh {
			first, second := e.id, e.time
			if file.timeFirst {
				first, second = second, first
			}
			file.text = fmt.Appendf(file.text, "%s\t%s\n", first, second)
		}
	}
	return nil
}

// write puts the files in place, once the whole run has succeeded.
func (t *tabulation) write(dir string) error {
	for _, file := range t.files {
		path := filepath.FromSlash(file.name)
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
		}
		if err := outfile.Replace(path, file.text); err != nil {
			return err
		}
	}
	return nil
}
