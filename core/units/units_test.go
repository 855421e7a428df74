package units

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

var (
	voltage     = Dimension{M: 1, L: 2, T: -3, I: -1}
	temperature = Dimension{K: 1}
)

func table() *Table {
	t := &Table{}
	t.AddDimension("time", Time)
	t.AddDimension("voltage", voltage)
	t.AddUnit(Unit{Symbol: "ms", Dimension: Time, Power: -3, Scale: 1})
	t.AddUnit(Unit{Symbol: "hour", Dimension: Time, Scale: 3600})
	t.AddUnit(Unit{Symbol: "mV", Dimension: voltage, Power: -3, Scale: 1})
	t.AddUnit(Unit{Symbol: "e", Dimension: Dimension{I: 1, T: 1}, Scale: 1.5})
	t.AddUnit(Unit{Symbol: "odd", Dimension: temperature, Power: 1, Scale: 2, Offset: 3})
	return t
}

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"1": 1, "-.5": -0.5, "+2E+2": 200, " 2 ms ": 0.002, "1.ms": 0.001, "1e9hour": 3.6e12, "2e": 3, "2e1e": 30, "-Infinity": math.Inf(-1),
		"1odd": 80,                   // the offset comes before the scale
		"9ms":  0.009000000000000001, // 9 * 1e-3, which is not the nearest number to 0.009
	} {
		if got, _, problem := table().Parse(text, nil); problem != nil || got != want {
			t.Errorf("%q gives %v, %v; want %v", text, got, problem, want)
		}
	}
}

func TestPowersOfTenAreTheNearestNumbers(t *testing.T) {
	for power := -30; power <= 30; power++ {
		want, _ := strconv.ParseFloat("1e"+strconv.Itoa(power), 64)
		if got := (&Unit{Power: power, Scale: 1}).ToSI(1); got != want {
			t.Errorf("10^%d is %v", power, got)
		}
	}
}

func TestProblems(t *testing.T) {
	for _, c := range []struct {
		text   string
		offset int
		want   string
	}{
		{"", 0, "does not start with a number"}, {"mV", 0, "does not start"}, {"0", 0, "no unit"}, {" 1 mv ", 3, `unknown unit "mv"`},
		{"1ms", 1, "time, but voltage"}, {"1,5mV", 1, "comma"}, {"1e999mV", 0, "too large"}, {"1.2.3mV", 3, "unknown unit"},
	} {
		if _, _, p := table().Parse(c.text, &voltage); p == nil || p.Offset != c.offset || !strings.Contains(p.Text, c.want) || p.Hint == "" {
			t.Errorf("%q gives %#v", c.text, p)
		}
	}
}

func TestDescribe(t *testing.T) {
	squared, _ := voltage.Pow(2)
	for want, d := range map[string]Dimension{
		"none": {}, "voltage": voltage, "voltage per time": voltage.Over(Time), "voltage times time": voltage.Times(Time),
		"kg^2 m^4 s^-6 A^-2": squared, "s^-1": {T: -1},
	} {
		if got := table().Describe(d); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if _, whole := voltage.Pow(0.5); whole {
		t.Error("a voltage has a square root")
	}
}
