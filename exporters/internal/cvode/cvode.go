// Package cvode exports a system as a C program for SUNDIALS' CVODE: the model, a solver that is the same for all
// models, and a Makefile.
package cvode

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/core/diag"
	"lemshub/exporters/internal/arrays"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

// Target is the C exporter.
var Target = target.Target{
	Name:     "cvode",
	Summary:  "C for SUNDIALS' CVODE, with root finding, and a Makefile",
	Features: arrays.Features(),
	Build:    build,
}

//go:embed templates
var templateFiles embed.FS

// makefileMark is the line by which a later export knows the Makefile as one that it may replace.
const makefileMark = "# Written by jnml. A later export replaces this file unless you remove this line."

// The model's names are members of a struct, so only keywords and the macros of math.h and the compiler are in the way.
const reserved = `auto break case char const continue default do double else enum extern float for goto if inline int long
	register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while asm typeof
	alignas alignof bool constexpr false nullptr static_assert thread_local true typeof_unqual linux unix i386 sun mips
	INFINITY NAN NULL MAXFLOAT HUGE DOMAIN SING OVERFLOW UNDERFLOW TLOSS PLOSS X_TLOSS math_errhandling signgam t tick`

// program is what the templates lay out.
type program struct {
	*arrays.Model
	Stem string
	Mark string
	data arrays.DataFile
}

func build(input target.Input) (target.Output, error) {
	table := names.New(names.Rules{Reserved: strings.Fields(reserved), ReservedPrefixes: []string{"M_", "FP_", "MATH_", "HUGE_"}})
	model, err := arrays.Build(input.System, table, 0)
	if err != nil {
		return target.Output{}, err
	}
	p := &program{Model: model, Stem: arrays.FileStem(input.Base), Mark: makefileMark}
	templates, err := template.New("").Funcs(sprig.HermeticTxtFuncMap()).Funcs(template.FuncMap{
		"comment": comment, "str": stringLiteral, "number": printer.C.Number, "length": arrays.Length,
	}).ParseFS(templateFiles, "templates/*")
	if err != nil {
		return target.Output{}, err
	}
	makefile, warnings, err := chooseMakefile(input, p.Stem)
	if err != nil {
		return target.Output{}, err
	}
	files := []target.File{{Name: p.Stem + ".c"}, {Name: p.Stem + "_solver.h"}, {Name: makefile}}
	for i, name := range []string{"model.c.tmpl", "solver.h.tmpl", "Makefile.tmpl"} {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, name, p); err != nil {
			return target.Output{}, err
		}
		files[i].Data = text.Bytes()
	}
	if p.data.Text != nil {
		files = append(files, target.File{Name: p.Stem + "_tables.txt", Data: p.data.Text})
	}
	return target.Output{Files: files, Warnings: warnings}, nil
}

// chooseMakefile names the makefile so that it replaces or hides none that the user wrote.
func chooseMakefile(input target.Input, stem string) (string, diag.List, error) {
	foreign := func(name string) bool {
		text, err := os.ReadFile(filepath.Join(input.Dir, name))
		return input.Dir != "" && !errors.Is(err, fs.ErrNotExist) && !bytes.Contains(text, []byte(makefileMark))
	}
	if !slices.ContainsFunc([]string{"Makefile", "makefile", "GNUmakefile"}, foreign) {
		return "Makefile", nil, nil
	}
	name := stem + ".mk"
	if foreign(name) {
		return "", nil, fmt.Errorf("cannot export: %s has a makefile and a %s that jnml did not write\n  move one, or export to another folder", input.Dir, name)
	}
	warning := diag.Warnf(diag.Pos{}, "%s has a makefile that jnml did not write, which is kept", input.Dir).Hintf("build the export with: make -f %s", name)
	return name, diag.List{warning}, nil
}

// comment also parts question marks, of which a trigraph could make a backslash.
func comment(text string) string { return strings.ReplaceAll(printer.Comment(text), "?/", "? /") }

func stringLiteral(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' || c == '?' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}
