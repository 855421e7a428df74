package fixedstep

import (
	"math"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/expr"
	"lemshub/core/internal/kernel"
	"lemshub/core/system"
)

// maxRemembered bounds the past values of one variable, at 4 GB.
const maxRemembered = 1 << 29

// lag is the past of a delayed variable, whose delay is rounded to whole steps. The kernels store what its
// expression is at present, and read what that was.
type lag struct {
	present, past, delayed kernel.Column // delayed is 0 in the lanes whose delay rounds to nothing
	steps                  []int
	history                []float64 // a ring with a row a step
}

// startLags makes the delayed variables look back from now on. Before time 0, each had its initial value.
func (s *Simulation) startLags() {
	for _, g := range s.groups {
		for _, v := range g.Unit.Derived {
			if v.Expr.Op != expr.Delay {
				continue
			}
			l := &lag{steps: s.stepsOfDelay(g, v)}
			if s.fault != nil {
				return
			}
			l.present, l.past, l.delayed = s.machine.NewColumn(g.Count), s.machine.NewColumn(g.Count), s.machine.NewColumn(g.Count)
			initial := s.machine.Values(g.own[v.Index], g.Count)
			l.history = slices.Repeat(initial, max(1, slices.Max(l.steps)))
			copy(s.machine.Values(l.present, g.Count), initial)
			copy(s.machine.Values(l.past, g.Count), initial)
			for lane, steps := range l.steps {
				s.machine.Values(l.delayed, g.Count)[lane] = float64(steps)
			}
			s.lags[groupVar{g, v}] = l
		}
	}
}

func (s *Simulation) stepsOfDelay(g *group, v *system.Var) []int {
	steps, run := make([]int, g.Count), &s.system.Experiment
	for lane := range steps {
		delay := v.Expr.Args[1].Eval(func(name *expr.Expr) float64 {
			if values := g.Properties[system.VarOf(name)]; values != nil {
				return values[lane]
			}
			return system.VarOf(name).Value
		}, nil)
		fixed := delay >= 0
		eachVar(v.Expr.Args[1], func(read *system.Var) { fixed = fixed && read.Fixed() })
		if !fixed {
			s.fault = diag.Errorf(v.Pos, "with a fixed step, the delay of %s must be made of parameters and properties, and not be negative", v.Name).Hintf("use --method adaptive")
			return nil
		}
		if steps[lane] = int(min(math.Round(delay/run.Step), float64(run.Steps))); steps[lane] > maxRemembered/g.Count {
			s.fault = diag.Errorf(v.Pos, "the delay of %s needs more than %d past values", v.Name, maxRemembered).Hintf("take a longer step")
			return nil
		}
	}
	return steps
}

// advanceLags comes before step n. It notes the values of the step before, and brings up those that are due.
func (s *Simulation) advanceLags(n int) {
	for _, l := range s.lags {
		lanes := len(l.steps)
		rows := len(l.history) / lanes
		copy(l.history[(n-1)%rows*lanes:], s.machine.Values(l.present, lanes))
		past := s.machine.Values(l.past, lanes)
		for lane, steps := range l.steps {
			past[lane] = l.history[(n+rows-steps)%rows*lanes+lane]
		}
	}
}

// derive computes the expression of a variable, which may be a delayed one.
func (w *writer) derive(v *system.Var, e *expr.Expr, value func(*expr.Expr) *kernel.Value) *kernel.Value {
	l := w.sim.lags[groupVar{w.group, v}]
	if l == nil {
		return value(e)
	}
	present := value(e.Args[0])
	w.Store(l.present, present)
	return w.Select(w.Binary(expr.Greater, w.Load(l.delayed), w.Number(0)), w.Load(l.past), present)
}
