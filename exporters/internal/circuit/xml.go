package circuit

import (
	"github.com/beevik/etree"

	"lemshub/exporters/internal/markup"
)

// AddMath gives an element an expression, which both languages write alike.
func AddMath(parent *etree.Element, text string) { markup.Add(parent, "MathInline").SetText(text) }

// AddFormulas adds an element for each formula, with its quantity's name in the given attribute.
func AddFormulas(parent *etree.Element, tag, attribute string, formulas []Formula) {
	for _, f := range formulas {
		AddMath(markup.Add(parent, tag, attribute, f.Name), f.Text)
	}
}
