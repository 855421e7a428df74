package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"lemshub/core"
)

const (
	quietStart    = time.Second // a shorter run shows nothing
	progressPause = 250 * time.Millisecond
)

// showProgress keeps a line about a run of some simulated length on a terminal, until stop is called.
func showProgress(terminal io.Writer, progress *core.Progress, length float64) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		var pace pace
		shown := 0
		for pause := quietStart; ; pause = progressPause {
			select {
			case <-stopping:
				if shown > 0 {
					fmt.Fprintf(terminal, "\r%*s\r", shown+len("^C"), "")
				}
				return
			case now := <-time.After(pause):
				line := pace.line(now, progress.Time()/length)
				shown = max(shown, len(line))
				fmt.Fprintf(terminal, "\r%-*s", shown, line)
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// pace is when a run was first seen to move, and how far it was then. The time to build it says nothing of the rest.
type pace struct {
	since time.Time
	from  float64
}

// line words how far a run is, as a fraction, and how long it will still take.
func (p *pace) line(now time.Time, done float64) string {
	const cells = 24
	if !(done > 0) {
		return "Preparing the run"
	}
	if done = min(done, 1); p.since.IsZero() {
		p.since, p.from = now, done
	}
	line := fmt.Sprintf("[%-*s] %3d%%", cells, strings.Repeat("=", int(done*cells)), int(done*100))
	if done == p.from {
		return line
	}
	switch left := now.Sub(p.since).Seconds() * (1 - done) / (done - p.from); {
	case left < 100:
		return fmt.Sprintf("%s  %.0f s left", line, left)
	case left < 100*60:
		return fmt.Sprintf("%s  %.0f min left", line, left/60)
	default:
		return fmt.Sprintf("%s  %.1f h left", line, left/3600)
	}
}
