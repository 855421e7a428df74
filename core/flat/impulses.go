package flat

import (
	"slices"

	"lemshub/core/expr"
	"lemshub/core/system"
)

// impulse is a connection whose events carry a value. It has an inlet of its own, which first sets that value.
type impulse struct {
	*system.Impulse
	own, port        *Inlet
	sender, receiver *instance
	connection       int
}

func (in *instance) impulseInlet(p *system.Projection, connection int, sender *instance) *Inlet {
	c := impulse{p.Impulse, &Inlet{}, in.inlet(p.TargetPort), sender, in, connection}
	in.impulses = append(in.impulses, c)
	return c.own
}

// defineImpulses comes after the inlets of the ports are complete.
func (b *builder) defineImpulses() {
	for _, c := range b.impulses {
		set := Step{Var: c.receiver.target(c.Into), Value: expr.Num(c.At(c.connection))}
		if c.From != nil {
			set.Value = c.sender.current(c.From.Ref())
		}
		*c.own = Inlet{Steps: append([]Step{set}, c.port.Steps...), ByRegime: slices.Clone(c.port.ByRegime)}
	}
}
