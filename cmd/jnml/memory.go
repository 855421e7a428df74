package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Most of what loading allocates stays in use, so early collections find little. A small heap may therefore grow
// fivefold between them. A large one is mostly arrays of numbers, which cost little to scan, so it is kept tight.
const (
	loosestPercent, tightestPercent = 400, 30
	garbageAllowed                  = 64 << 20
)

// paceCollector sets how far the heap may grow, now and after each collection, unless the user has done so.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(loosestPercent)
	afterEachCollection(func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		percent := 100 * garbageAllowed / max(live[0].Value.Uint64(), 1)
		debug.SetGCPercent(int(min(max(percent, tightestPercent), loosestPercent)))
	})
}

func afterEachCollection(act func()) {
	runtime.AddCleanup(new(*byte), func(act func()) {
		afterEachCollection(act)
		act()
	}, act)
}
