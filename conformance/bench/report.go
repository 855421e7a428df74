package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
)

const tableHead = `| Work | Against | Goal | Measured | | Ours: set-up + stepping | The other: (compiling +) set-up + stepping | Agreement |
|---|---|---|---|---|---|---|---|
`

// The verdicts on a figure.
const (
	met, missed = "met", "**missed**"
	notMeasured = "not measured"
	failed      = "**failed**" // our run did, or the results differ
	tried       = "trial"
)

// judge gives a figure's verdict and its line of the table. A time counts only if the results agree.
func (f figure) judge(o outcome, err error, trial bool) (verdict, line string) {
	measured := ""
	if _, ok := errors.AsType[peerError](err); ok {
		verdict = notMeasured
	} else if err != nil {
		verdict = failed
	} else {
		x := f.goal.of(o.ours, o.other)
		verdict, measured = missed, fmt.Sprintf(f.goal.format, threeDigits(x))
		if trial {
			verdict = tried
		} else if x > 0 && f.goal.achieved(x) {
			verdict = met
		}
	}
	if err != nil {
		o.agreement, _, _ = strings.Cut(err.Error(), "\n")
	}
	cells := []string{f.work, f.against, f.goal.text, measured, verdict, o.ours.String(), o.other.String(), o.agreement}
	return verdict, "| " + strings.Join(cells, " | ") + " |\n"
}

func (s sample) String() string {
	if s.Runs == 0 {
		return ""
	}
	compile := ""
	if s.Compile > 0 {
		compile = "(" + threeDigits(s.Compile) + " +) "
	}
	return fmt.Sprintf("%s%s + %s = %s s, %.0f MB, n=%d", compile,
		threeDigits(s.withoutCompile()-s.Stepping), threeDigits(s.Stepping), threeDigits(s.withoutCompile()), s.PeakMB, s.Runs)
}

// threeDigits has no exponent, and at most four decimals.
func threeDigits(x float64) string {
	return strconv.FormatFloat(x, 'f', min(max(2-int(math.Floor(math.Log10(max(x, 1e-9)))), 0), 4), 64)
}

func describeMachine(threads int) string {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo")
	if _, rest, found := strings.Cut(string(info), "model name\t: "); found {
		processor, _, _ = strings.Cut(rest, "\n")
	}
	return fmt.Sprintf("%s, %d cores, %s; threads for the networks: %d.\n\n", processor, runtime.NumCPU(), runtime.GOOS, threads)
}
