package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"lemshub/core"
)

func TestTheTimeLeftLeavesOutThePreparation(t *testing.T) {
	var p pace
	start := time.Now()
	for _, c := range []struct {
		after time.Duration
		done  float64
		want  string
	}{
		{0, 0, "Preparing the run"},
		{time.Hour, 0.25, "[======                  ]  25%"},
		{time.Hour + 10*time.Second, 0.5, "[============            ]  50%  20 s left"},
		{time.Hour + 10*time.Minute, 0.5, "[============            ]  50%  20 min left"},
		{3 * time.Hour, 0.75, "[==================      ]  75%  60 min left"},
		{9 * time.Hour, 0.75, "[==================      ]  75%  4.0 h left"},
	} {
		if got := p.line(start.Add(c.after), c.done); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestOnlyALongRunShowsALineAndThenErasesIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for wait, want := range map[time.Duration]string{
			quietStart / 2:               "",
			quietStart + progressPause/2: "\rPreparing the run\r                   \r",
		} {
			var terminal strings.Builder
			stop := showProgress(&terminal, &core.Progress{}, 1)
			time.Sleep(wait)
			if stop(); terminal.String() != want {
				t.Errorf("got %q, want %q", terminal.String(), want)
			}
		}
	})
}
