package grammar

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"
)

//go:embed *.rules
var ruleFiles embed.FS

// language is one version of a format, with its rules.
type language struct {
	name  string // as messages give it
	rules ruleSet
	// namespaces has the addresses that each may have. That of the root, and of most elements, is "root".
	namespaces map[string][]string
	given      map[string][]string // in each space of names, those that need no declaration

	// literal holds a file to the letter of a schema: no white space around values or in empty elements, and
	// no attributes of other namespaces.
	literal bool
	// extensible makes an unknown attribute a warning, unless it is nearly a known one.
	extensible bool
	// foreign tells the namespaces whose elements are not checked.
	foreign     func(namespace string) bool
	unknownHint string
}

var (
	neuroML = lazily(language{name: "NeuroML", literal: true,
		unknownHint: "a component of a type of your own can stand in a LEMS file, but not in valid NeuroML"}, "neuroml", "")

	sbml = versions("1.1 1.2 2.1 2.2 2.3 2.4 2.5 3.1 3.2", "sbml", func(version string) language {
		return language{name: fmt.Sprintf("SBML Level %c Version %c", version[0], version[2]), foreign: isOtherPackage}
	})
	nineML = versions("0.1 1.0", "nineml", func(version string) language { return language{name: "NineML " + version} })
	// SpineCreator writes attributes that the schemas lack, and adds more with its releases.
	spineML = versions("component experiment high low project", "spineml", func(string) language {
		return language{name: "SpineML", extensible: true}
	})
)

func lazily(l language, file, version string) func() *language {
	return sync.OnceValue(func() *language {
		text, _ := ruleFiles.ReadFile(file + ".rules")
		l.read(string(text), version)
		return &l
	})
}

func versions(all, file string, describe func(version string) language) map[string]func() *language {
	languages := map[string]func() *language{}
	for version := range strings.FieldsSeq(all) {
		l := describe(version)
		l.unknownHint = "remove it, or move it into an annotation"
		languages[version] = lazily(l, file, version)
	}
	return languages
}

// languageOf is nil for a document whose rules are not known.
func languageOf(root Element) *language {
	var load func() *language
	switch root.Tag {
	case "neuroml":
		load = neuroML
	case "sbml":
		load = sbml[root.Get("level")+"."+root.Get("version")]
	case "NineML":
		if load = nineML["1.0"]; strings.Contains(root.NamespaceURI(), "/0.") {
			load = nineML["0.1"]
		}
	case "SpineML":
		load = spineML[spineLayer(root)]
	case "SpineCreatorProject":
		load = spineML["project"]
	}
	if load == nil {
		return nil
	}
	return load()
}

// spineLayer goes by a file's content and else by its namespace, since either may be what is wrong.
func spineLayer(root Element) string {
	has := func(tag string) bool { return root.SelectElement(tag) != nil }
	in := func(layer string) bool { return strings.HasSuffix(root.NamespaceURI(), layer) }
	switch {
	case has("LayoutClass"):
		return ""
	case has("Experiment"), in("ExperimentLayer") && !has("Population"):
		return "experiment"
	case has("ComponentClass"), in("ComponentLayer") && !has("Population"):
		return "component"
	case in("LowLevelNetworkLayer"):
		return "low"
	}
	return "high"
}

// isOtherPackage tells SBML's packages other than comp, also as Level 2 had them.
func isOtherPackage(namespace string) bool {
	rest, found := strings.CutPrefix(namespace, "http://www.sbml.org/sbml/level3/")
	parts := strings.Split(rest, "/")
	return found && len(parts) > 2 && !slices.Contains([]string{"core", "comp"}, parts[1]) ||
		strings.HasPrefix(namespace, "http://projects.eml.org/bcb/sbml/")
}

// Knows tells whether NeuroML has an element of this name.
func Knows(name string) bool { return neuroML().rules[name] != nil }
