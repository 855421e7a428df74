package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"lemshub/core/diag"
	"lemshub/schemas"
)

// console is where the command speaks: what it made goes to out, faults and warnings to err.
type console struct {
	out, err io.Writer
}

// announce names a generated file in jNeuroML's words, which scripts read.
func (c console) announce(path string) { fmt.Fprintln(c.out, ">>> JNML generated file:", path) }

func (c console) warn(warnings diag.List) {
	for _, warning := range warnings {
		fmt.Fprintln(c.err, c.shown(warning))
	}
}

// shown is an error's text, in colour only for a terminal that wants it.
func (c console) shown(err error) string {
	// Windows' old console prints the codes as text, and sets neither of these variables.
	takesColour := os.Getenv("TERM") != "" && os.Getenv("TERM") != "dumb" || os.Getenv("WT_SESSION") != ""
	if takesColour && os.Getenv("NO_COLOR") == "" && isTerminal(c.err) {
		return diag.Coloured(err)
	}
	return err.Error()
}

// fileInfo is nil for a writer that is no open file.
func fileInfo(w io.Writer) os.FileInfo {
	if file, ok := w.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func isTerminal(w io.Writer) bool {
	info := fileInfo(w)
	return info != nil && info.Mode()&os.ModeCharDevice != 0
}

// isOneStream tells whether messages and results land in the same place.
func (c console) isOneStream() bool {
	out, err := fileInfo(c.out), fileInfo(c.err)
	return out != nil && err != nil && os.SameFile(out, err)
}

// printJSON prints a document, if it is one of its schema.
func (c console) printJSON(schema string, document any) error {
	text, err := json.MarshalIndent(document, "", "  ")
	if err == nil {
		err = schemas.Validate(schema, text)
	}
	if err == nil {
		_, err = fmt.Fprintf(c.out, "%s\n", text)
	}
	return err
}

type placedText struct {
	Text   string `json:"text"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

func placed(pos diag.Pos, text string) placedText {
	p := placedText{Text: text}
	if pos.File != nil {
		p.File = pos.Source().File.Path
		p.Line, p.Column = pos.LineColumn()
	}
	return p
}

func (p placedText) String() string {
	if p.File == "" {
		return p.Text
	}
	return fmt.Sprintf("%s:%d:%d: %s", p.File, p.Line, p.Column, p.Text)
}
