package kernel

import "slices"

// Prune drops, from graphs that run in any order and any number of times, the stores that can affect neither
// a wanted column, a graph's result nor the random stream.
func Prune(graphs []*Graph, wanted []Column) {
	written := map[Column][]*Value{}
	var pending []*Value
	for _, g := range graphs {
		for _, store := range g.Stores {
			written[store.Column] = append(written[store.Column], store.Value)
		}
		pending = append(pending, g.effects()...)
	}
	needed := map[Column]bool{}
	need := func(c Column) []*Value {
		if needed[c] {
			return nil
		}
		needed[c] = true
		return written[c]
	}
	for _, c := range wanted {
		pending = append(pending, need(c)...)
	}
	markLive(pending, need)
	for _, g := range graphs {
		g.Stores = slices.DeleteFunc(g.Stores, func(store Store) bool { return !needed[store.Column] })
	}
}

// effects lists the values that must be computed even if nothing stores them.
func (g *Graph) effects() []*Value {
	var values []*Value
	for _, v := range g.values {
		if v.op == opRandom || v == g.result {
			values = append(values, v)
		}
	}
	return values
}

// markLive marks and counts some values and all that they need; read gives what a column that they read is made from.
func markLive(pending []*Value, read func(Column) []*Value) (count int) {
	for len(pending) > 0 {
		v := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if v == nil || v.live {
			continue
		}
		v.live = true
		count++
		pending = append(pending, v.args[:]...)
		v.eachColumn(func(c Column) { pending = append(pending, read(c)...) })
	}
	return count
}
