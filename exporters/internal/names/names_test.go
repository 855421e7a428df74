package names

import (
	"slices"
	"strings"
	"testing"
)

func TestClaim(t *testing.T) {
	for name, test := range map[string]struct {
		rules     Rules
		ids, want string
	}{
		"legal ids stay":        {Rules{}, "a A a_1", "a A a_1"},
		"illegal characters":    {Rules{}, "a-b a.b a_b 1st _x µ", "a_b a_b_2 a_b_3 x_1st x_x x_"},
		"a variant is taken":    {Rules{}, "a_2 a a a", "a_2 a a_3 a_4"},
		"reserved words":        {Rules{Reserved: []string{"if", "if_2"}}, "if if if_", "if_ if_3 if__2"},
		"an escape":             {Rules{Reserved: []string{"pas"}, Escape: "_nml2"}, "pas Pas", "pas_nml2 Pas"},
		"reserved prefixes":     {Rules{ReservedPrefixes: []string{"nrn"}}, "nrn_init", "x_nrn_init"},
		"blind to case":         {Rules{Reserved: []string{"SIN"}, CaseBlind: true}, "v V sin", "v V_2 sin_"},
		"a limit on the length": {Rules{MaxLength: 5, Reserved: []string{"while", "abcde"}}, "voltage1 voltage2 while abcdef", "volta vol_2 whil_ abc_2"},
	} {
		table := New(test.rules)
		var got []string
		for _, id := range strings.Fields(test.ids) {
			got = append(got, table.Claim(id))
		}
		if !slices.Equal(got, strings.Fields(test.want)) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestCompanionsAreClaimedToo(t *testing.T) {
	table := New(Rules{})
	derivative := func(name string) []string { return []string{"D" + name} }
	got := []string{table.Claim("Dx"), table.ClaimWith("x", derivative), table.Claim("Dx_2"), table.Claim("x")}
	if want := []string{"Dx", "x_2", "Dx_2_2", "x"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestInnerTableKeepsItsNamesToItself(t *testing.T) {
	outer := New(Rules{})
	outer.Claim("a")
	inner := outer.Inner()
	if got := []string{inner.Claim("a"), inner.Claim("b"), outer.Claim("b")}; !slices.Equal(got, []string{"a_2", "b", "b"}) {
		t.Errorf("got %q", got)
	}
}
