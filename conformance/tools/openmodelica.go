package tools

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// runOpenModelica runs an export's own script in a scratch folder, since omc leaves some 70 files where it works.
func runOpenModelica(ctx context.Context, job Job) error {
	omc, err := findProgram("OpenModelica", "conda install -c conda-forge omcompiler", job.Home, "omc")
	if err != nil {
		return err
	}
	results, err := readModelicaScript("OpenModelica", job)
	if err != nil {
		return err
	}
	scratch, err := plainTempDir()
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	model := filepath.Base(results.model[0])
	err = errors.Join(copyFile(filepath.Join(job.Dir, filepath.Base(job.Files[0])), filepath.Join(scratch, "run.mos")),
		copyFile(filepath.Join(job.Dir, model+".mo"), filepath.Join(scratch, model+".mo")))
	if err != nil {
		return err
	}
	p := process{argv: []string{omc, "run.mos"}, dir: scratch, output: job.Output}
	table := filepath.Join(scratch, model+"_res.table")
	if err = p.run(ctx); err == nil {
		err = tabulateCSV(filepath.Join(scratch, model+"_res.csv"), table, results)
	}
	if err == nil {
		err = results.read(table, func(_ int, time float64) bool { return time >= 0 })
	}
	return results.conclude(&p, model+".mo", job.Dir, err)
}

// tabulateCSV puts OpenModelica's results in the order of the tabulation's columns. Of several rows at one step the
// last is from after the events, and keeps its time; all other rows get -1.
func tabulateCSV(from, to string, results *tabulation) error {
	source, err := os.Open(from)
	if err != nil {
		return errors.New("it wrote no results")
	}
	defer source.Close()
	rows := csv.NewReader(source)
	header, err := rows.Read()
	if err != nil {
		return err
	}
	var places []int
	for _, name := range results.columns {
		place := slices.Index(header, name)
		if place < 0 {
			return fmt.Errorf("its results lack %s", name)
		}
		places = append(places, place)
	}
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	defer target.Close()
	table := bufio.NewWriter(target)
	row, err := rows.Read()
	for step := 0; err == nil; {
		var next []string
		next, err = rows.Read()
		fields := []string{"-1"}
		// A row that is a rounding error late is as good.
		if err != nil || numberIn([]byte(next[0])) > (float64(step)+1e-7)*results.step {
			fields[0] = row[0]
			step++
		}
		for _, place := range places {
			fields = append(fields, row[place])
		}
		fmt.Fprintln(table, strings.Join(fields, " "))
		row = next
	}
	if err != io.EOF {
		return err
	}
	return table.Flush()
}
