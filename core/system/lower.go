package system

import (
	"slices"

	"lemshub/core/diag"
	"lemshub/core/internal/lcg"
	"lemshub/core/lems"
)

// maxErrors bounds the report: one wrong name may be repeated in a million connections.
const maxErrors = 20

// Options are the settings of Lower. The zero value is ready to use.
type Options struct {
	Seed *int64 // overrides the model's
}

// Lower builds the system of a model's simulation. Faults in the model come as a diag.List.
func Lower(model *lems.Model, options Options) (*System, error) {
	l := newLowering(model)
	for _, phase := range []func(){
		func() { l.simulated = l.readRun(options) },
		func() { l.instantiate(l.simulated) },
		func() { l.sys.sortInstances() },
		l.giveValues,
		l.project,
		l.feedInputs,
		l.readOutputs,
		l.findFeatures,
	} {
		if phase(); len(l.errors) > 0 {
			return nil, l.errors
		}
	}
	l.sys.Draws = l.random.Draws
	return l.sys, nil
}

func newLowering(model *lems.Model) *lowering {
	l := &lowering{
		model:       model,
		sys:         &System{Source: model.Path, SourceFiles: model.Sources},
		constants:   map[string]*lems.Constant{},
		units:       map[*lems.Component]*Unit{},
		drawn:       map[drawnKey]float64{},
		attached:    map[attachedKey]*Population{},
		projections: map[projectionKey]*Projection{},
		reported:    map[reportKey]bool{},
	}
	for _, c := range model.Constants {
		l.constants[c.Name] = c
	}
	return l
}

type lowering struct {
	model     *lems.Model
	simulated *lems.Component
	sys       *System
	constants map[string]*lems.Constant
	random    *lcg.Stream
	outline   bool // see CheckRecordings

	units       map[*lems.Component]*Unit
	open        []*lems.Component // the components being flattened, outermost first
	scopeCount  int
	drawn       map[drawnKey]float64
	attached    map[attachedKey]*Population
	projections map[projectionKey]*Projection
	serial      int32
	instances   int
	rosters     map[string]roster // of the parts of projections
	counted     []int32

	errors   diag.List
	reported map[reportKey]bool
}

type reportKey struct {
	pos  diag.Pos
	text string
}

// report notes a message once, however many instances share its cause.
func (l *lowering) report(m *diag.Message) {
	key := reportKey{m.Pos, m.Text}
	if l.reported[key] || l.exhausted() {
		return
	}
	l.reported[key] = true
	if m.Warning {
		l.sys.Warnings = append(l.sys.Warnings, m)
	} else {
		l.errors = append(l.errors, m)
	}
}

func (l *lowering) exhausted() bool { return len(l.errors) >= maxErrors }

// blame picks the position to show for a fault in an equation: the user's component if the equation is ours.
func blame(pos diag.Pos, scope *Scope) diag.Pos {
	if pos.Builtin() || pos.File == nil {
		return scope.Component.Pos
	}
	return pos
}

// describe names a component in a message.
func describe(c *lems.Component) string {
	if c.ID == "" {
		return "this " + c.Type.Name
	}
	return c.Type.Name + ` "` + c.ID + `"`
}

// hashOrder sorts names as a Java HashMap yields them, which is the order in which jLEMS visits them.
func hashOrder[T any](items []T, name func(T) string) []T {
	size := uint32(16)
	for len(items) > int(size)*3/4 {
		size *= 2
	}
	bucket := func(item T) int {
		var h uint32
		for _, r := range name(item) {
			h = 31*h + uint32(r)
		}
		return int((h ^ h>>16) & (size - 1))
	}
	return slices.SortedStableFunc(slices.Values(items), func(a, b T) int { return bucket(a) - bucket(b) })
}
