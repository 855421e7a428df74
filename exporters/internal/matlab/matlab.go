// Package matlab exports a system as a function for MATLAB and Octave, with a solver that is the same for all models.
package matlab

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"lemshub/exporters/internal/arrays"
	"lemshub/exporters/internal/names"
	"lemshub/exporters/internal/printer"
	"lemshub/exporters/internal/target"
)

// Target is the MATLAB and Octave exporter.
var Target = target.Target{
	Name:     "matlab",
	Summary:  "MATLAB and Octave: a function vectorised over populations, with a stiff solver that locates events",
	Features: arrays.Features(),
	Build:    build,
}

//go:embed templates
var templateFiles embed.FS

// maxName is MATLAB's limit on the length of a name.
const maxName = 63

// reserved has the keywords of both languages, and every name that the model's file uses.
const reserved = `break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments
	endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch
	endwhile for function global if otherwise parfor persistent return spmd switch try until unwind_protect
	unwind_protect_cleanup while arguments enumeration events methods properties ans nargin nargout varargin varargout
	Inf NaN true false abs acos all any asin atan ceil cos cosh deal double error exp fclose fileparts find floor fopen
	fscanf full fullfile gamma isempty log mfilename native2unicode numel ones prod repelem reshape round sin sinh size sparse
	sqrt struct tan tanh uint8 zeros diff
	choose real_asin real_acos real_sqrt real_log real_power heaviside_step whole_factorial random_below past epoch
	send_event set_matrix product_over read_table equations conditions is_stepwise receive start variables connect
	trigger_tests trigger_part t tick time y k out need held live blank waiting chosen inlet part values solver
	problem results tolerance table_file RATES SWITCHES OUTPUTS INSTANTS`

// solverCalls has the further functions that a file of the model's name would hide from the solver.
const solverCalls = `accumarray cumsum delete diag eig eps exist eye ferror figure fprintf
	imag inv isfinite isguirunning kron legend lu max min mkdir mod movefile plot poly polyder real rename repmat
	roots sort speye sprintf sscanf sum unlink usejava warning xlabel feval fwrite issparse nnz norm rethrow set vertcat`

// program is what the templates lay out.
type program struct {
	*arrays.Model
	Function string
	NoGUI    bool

	data  arrays.DataFile
	calls map[string]bool
	wide  map[*arrays.Var]bool
}

func build(input target.Input) (target.Output, error) {
	function := functionName(input.Base)
	table := names.New(names.Rules{Reserved: strings.Fields(reserved), MaxLength: maxName})
	table.Take(function, function+"_solver")
	model, err := arrays.Build(input.System, table, maxName-10)
	if err != nil {
		return target.Output{}, err
	}
	p := &program{Model: model, Function: function, NoGUI: input.NoGUI, calls: map[string]bool{}}
	p.findWide()
	templates, err := template.New("").Funcs(sprig.HermeticTxtFuncMap()).Funcs(template.FuncMap{
		"comment": printer.Comment, "str": stringLiteral, "number": printer.MATLAB.Number, "length": arrays.Length,
	}).ParseFS(templateFiles, "templates/*")
	if err != nil {
		return target.Output{}, err
	}
	files := []target.File{{Name: function + ".m"}, {Name: function + "_solver.m"}}
	for i, name := range []string{"model.m.tmpl", "solver.m.tmpl"} {
		var text bytes.Buffer
		if err := templates.ExecuteTemplate(&text, name, p); err != nil {
			return target.Output{}, err
		}
		files[i].Data = text.Bytes()
	}
	if p.data.Text != nil {
		files = append(files, target.File{Name: function + "_tables.txt", Data: p.data.Text})
	}
	return target.Output{Files: files}, nil
}

// functionName is also the name of the file.
func functionName(base string) string {
	name := arrays.FileStem(base)
	if name == "" || name[0] == '_' || name[0] <= '9' || slices.Contains(strings.Fields(reserved+" "+solverCalls), name) {
		name = "M_" + name
	}
	return name[:min(len(name), maxName-len("_solver"))]
}

func stringLiteral(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return fmt.Sprintf("native2unicode(uint8(%d), 'UTF-8')", []byte(text))
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
