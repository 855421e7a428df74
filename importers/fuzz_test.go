package importers

import (
	"html"
	"strings"
	"testing"
)

// FuzzLevel1Formula reaches the parser of infix formulas, which changes to a whole file seldom do.
func FuzzLevel1Formula(f *testing.F) {
	f.Add("-2^2 + sqr(3) * log10(100) / pow(2, 1) - (pi - 1e-1)")
	model := document(1, 2, `<model name="m">`+grouped(`<parameter name="p"/>`, `<parameterRule name="p" formula="FORMULA"/>`)+"</model>")
	f.Fuzz(func(t *testing.T, formula string) {
		text := strings.Replace(model, "FORMULA", html.EscapeString(formula), 1)
		if result, err := translate("m.xml", []byte(text), Options{}); err == nil {
			if _, err := result.Load(); err != nil {
				t.Errorf("%v\n%s", err, result.LEMS)
			}
		}
	})
}
