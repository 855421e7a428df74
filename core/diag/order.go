package diag

import "slices"

// Compare orders positions as a reader meets them, with an included file in place of its directive.
func (p Pos) Compare(q Pos) int { return slices.Compare(p.readingOrder(), q.readingOrder()) }

// readingOrder lists the offsets of the includes that lead to a position, and then its own.
func (p Pos) readingOrder() []int {
	if p = p.Source(); p.File == nil {
		return nil
	}
	return append(p.File.IncludedAt.readingOrder(), p.Offset)
}

// Includers lists the directives that brought in the position's file, the nearest first.
func (p Pos) Includers() []Pos {
	var chain []Pos
	for p = p.Source(); p.File != nil && p.File.IncludedAt.File != nil; p = p.File.IncludedAt {
		chain = append(chain, p.File.IncludedAt)
	}
	return chain
}
