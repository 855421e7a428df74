package sbmlsuite

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	caseName = regexp.MustCompile(`^\d{5}$`)
	// A case's folder also holds SED-ML files and the parts of hierarchical models.
	modelName = regexp.MustCompile(`^(\d{5})-sbml-l\d+v\d+\.xml$`)
)

// findModels lists the SBML files of a suite, in order. dir is a case, or holds the cases or the folders above them.
func findModels(dir string) ([]string, error) {
	if _, err := os.ReadDir(dir); err != nil {
		return nil, fmt.Errorf("cannot read the suite: %w", err)
	}
	if models := modelsOfCase(dir); models != nil {
		return models, nil
	}
	for _, parent := range []string{dir, filepath.Join(dir, "semantic"), filepath.Join(dir, "cases", "semantic")} {
		var models []string
		entries, _ := os.ReadDir(parent)
		for _, entry := range entries {
			if !caseName.MatchString(entry.Name()) {
				continue
			}
			folder := filepath.Join(parent, entry.Name())
			own := modelsOfCase(folder)
			if own == nil {
				return nil, fmt.Errorf("the case %s has no SBML file that can be read\n  mend this copy of the suite", folder)
			}
			models = append(models, own...)
		}
		if models != nil {
			return models, nil
		}
	}
	return nil, fmt.Errorf("%s holds no case of the SBML Test Suite\n  name the folder that holds 00001, 00002 and so on, or the one that holds cases/semantic", dir)
}

func modelsOfCase(folder string) (models []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if modelName.MatchString(entry.Name()) {
			models = append(models, filepath.Join(folder, entry.Name()))
		}
	}
	return models
}

// caseOf gives the number of the case that an SBML file belongs to.
func caseOf(model string) string { return modelName.FindStringSubmatch(filepath.Base(model))[1] }

// companion is the path of another file of the model's case.
func companion(model, suffix string) string {
	return filepath.Join(filepath.Dir(model), caseOf(model)+"-"+suffix)
}

// fields are the lines of a file that read "key: value". Prose follows them in a description, so the first counts.
type fields map[string]string

func readFields(path string) (fields, error) {
	text, err := os.ReadFile(path)
	f := fields{}
	for line := range strings.Lines(string(text)) {
		key, value, found := strings.Cut(line, ":")
		if _, seen := f[strings.TrimSpace(key)]; found && !seen {
			f[strings.TrimSpace(key)] = strings.TrimSpace(value)
		}
	}
	return f, err
}

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

func (f fields) list(key string) []string { return strings.FieldsFunc(f[key], isSeparator) }

func (f fields) tags() []string {
	tags := append(append([]string{}, f.list("componentTags")...), f.list("testTags")...)
	slices.Sort(tags)
	return slices.Compact(tags)
}

// settings say how a case is run and judged.
type settings struct {
	start, duration, steps float64
	absolute, relative     float64
	record                 []string // as for `jnml import --record`
}

func readSettings(path string) (*settings, error) {
	f, err := readFields(path)
	if err != nil {
		return nil, err
	}
	s := &settings{record: f.list("variables")}
	for _, number := range []struct {
		key   string
		value *float64
	}{{"start", &s.start}, {"duration", &s.duration}, {"steps", &s.steps}, {"absolute", &s.absolute}, {"relative", &s.relative}} {
		*number.value, err = strconv.ParseFloat(f[number.key], 64)
		if err != nil || !(*number.value >= 0) || math.IsInf(*number.value, 0) {
			return nil, fmt.Errorf("%s: %s is %q, but must be a number from 0 up", path, number.key, f[number.key])
		}
	}
	if s.duration == 0 || s.steps == 0 || len(s.record) == 0 {
		return nil, fmt.Errorf("%s: a time course needs a duration, steps and variables", path)
	}
	for i, name := range s.record {
		if slices.Contains(f.list("concentration"), name) {
			s.record[i] = "[" + name + "]"
		}
	}
	return s, nil
}

func (s *settings) step() float64 { return s.duration / s.steps }
