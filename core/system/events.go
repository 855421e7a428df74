package system

import (
	"cmp"
	"slices"

	"lemshub/core/diag"
	"lemshub/core/lems"
)

type projectionKey struct {
	origin         *lems.Component
	source, target *Population
	link           Link
}

func (l *lowering) connectEvents(s site, b *lems.Builder, from, to end) wiring {
	target, made := to.instance, wiring{from: from, to: to}
	if reference := b.Attributes["receiver"]; reference != "" {
		unit := l.attachable(s.component, reference)
		if unit == nil {
			return wiring{}
		}
		var ok bool
		if target, ok = l.attach(s, to.instance, b.Attributes["receiverContainer"], unit, tunnelKey{}); !ok {
			return wiring{}
		}
		made.receiver = target.population
		l.assign(s, b, target)
		l.build(target)
		// Naming one attribute for both ends is how an input is attached: the events are a side effect.
		if from.attribute != "" && from.attribute == to.attribute && (from.scope.defaultOut() == nil || !target.scope.listens()) {
			return made
		}
	}
	link, ok := l.link(s.component, b, from.scope, target.scope)
	if !ok {
		return wiring{}
	}
	key := projectionKey{s.origin(), from.population, target.population, link}
	p := l.projections[key]
	if p == nil {
		p = &Projection{Origin: key.origin, Source: key.source, SourcePort: link.From, Target: key.target, TargetPort: link.To, Pos: s.component.Pos}
		l.projections[key] = p
		l.sys.Projections = append(l.sys.Projections, p)
	}
	p.add(from.instance, target, l.delay(s.component, b.Attributes["delay"]))
	made.projection = p
	return made
}

func (p *Projection) add(from, target instance, delay float64) {
	if delay > 0 || p.Delays != nil {
		p.Delays = append(padded(p.Delays, len(p.From), 0), delay)
	}
	if from.scope.Unit.extended() {
		p.Sites = append(p.Sites, from.site)
	}
	p.From, p.To = append(p.From, from.index), append(p.To, target.index)
}

// listens reports whether an input has a use for its host's events. One whose in port its own parts feed, as the
// spikes of a timedSynapticInput do, has not.
func (s *Scope) listens() bool {
	port := s.defaultIn()
	if port == nil || slices.ContainsFunc(s.Unit.Links, func(link Link) bool { return link.To == port }) {
		return false
	}
	return slices.ContainsFunc(s.handlers(), func(h *Handler) bool {
		return h.Port == port && (len(h.Assignments)+len(h.Sends) > 0 || h.Transition != nil)
	})
}

func (s *Scope) handlers() []*Handler {
	var all []*Handler
	for _, b := range s.Behaviours() {
		all = append(all, b.Handlers...)
	}
	return all
}

func (l *lowering) delay(c *lems.Component, name string) float64 {
	if name == "" {
		return 0
	}
	delay, _ := l.valueOf(c, name)
	if delay > 0 {
		return delay
	}
	if holder := cmp.Or(c.Parent, c); delay < 0 { // once for a whole list
		l.report(diag.Warnf(holder.Pos, "a negative delay in %s is taken as 0", describe(holder)).Hintf("an event cannot arrive before it is sent"))
	}
	return 0
}

func (l *lowering) link(c *lems.Component, b *lems.Builder, from, to *Scope) (Link, bool) {
	link := Link{l.choosePort(c, b.Attributes["sourcePort"], from, true), l.choosePort(c, b.Attributes["targetPort"], to, false)}
	return link, link.From != nil && link.To != nil
}

// choosePort returns the port that a component's attribute names, or else the scope's default.
func (l *lowering) choosePort(c *lems.Component, attribute string, scope *Scope, out bool) *Port {
	name, given := c.Text(attribute)
	if given {
		if port := scope.findPort(name, out); port != nil {
			return port
		}
		return l.portNamed(scope, name, out, c.TextPos(attribute))
	}
	port := scope.defaultIn
	if out {
		port = scope.defaultOut
	}
	if port() == nil {
		l.report(diag.Errorf(c.Pos, "%s has no %s port for events", describe(scope.Component), direction(out)).
			Hintf(`connect a component whose type has an EventPort with direction=%q`, direction(out)))
	}
	return port()
}

func direction(out bool) string {
	if out {
		return "out"
	}
	return "in"
}

// portNamed returns a port of a scope, or reports that it has none of that name.
func (l *lowering) portNamed(scope *Scope, name string, out bool, at diag.Pos) *Port {
	port := scope.findPort(name, out)
	if port == nil {
		var known []string
		for _, p := range scope.Ports {
			if p.Out == out {
				known = append(known, p.Name)
			}
		}
		l.report(diag.Errorf(at, "%s has no %s port %q", describe(scope.Component), direction(out), name).
			Hintf("%s", diag.Suggest(name, known, "name one of its EventPorts")))
	}
	return port
}

// defaultOut is the first port that a block sends on, or else the first out port declared.
func (s *Scope) defaultOut() *Port {
	if s.firstOut == nil {
		for _, block := range s.Blocks() {
			if len(block.Sends) > 0 {
				s.firstOut = block.Sends[0]
				return s.firstOut
			}
		}
		s.firstOut = s.firstPort(true)
	}
	return s.firstOut
}

// defaultIn is the first port, in hash order, that has a handler, or else the first in port declared.
func (s *Scope) defaultIn() *Port {
	if s.firstIn == nil {
		s.firstIn = s.firstPort(false)
		if handlers := hashOrder(s.handlers(), func(h *Handler) string { return h.Port.Name }); len(handlers) > 0 {
			s.firstIn = handlers[0].Port
		}
	}
	return s.firstIn
}

func (s *Scope) firstPort(out bool) *Port {
	if i := slices.IndexFunc(s.Ports, func(p *Port) bool { return p.Out == out }); i >= 0 {
		return s.Ports[i]
	}
	return nil
}
