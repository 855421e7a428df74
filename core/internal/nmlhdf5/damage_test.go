package nmlhdf5

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
)

func TestDamageIsNamedAndNeverPanics(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, name := range []string{"simplenet.nml.h5", "testnet.nml.h5"} {
		whole, err := os.ReadFile(filepath.Join(testenv.Corpus(t), "hdf5", name))
		if err != nil {
			t.Fatal(err)
		}
		for size := 0; size < len(whole)-8; size += 1 + size/9 {
			if text, err := ToXML(whole[:size]); text != nil || err == nil || !strings.Contains(err.Error(), "truncated") {
				t.Fatalf("%d bytes of %s give %v", size, name, err)
			}
		}
		refused := 0
		for range 400 {
			damaged := slices.Clone(whole)
			for range 12 {
				damaged[r.IntN(len(damaged))] = byte(r.IntN(256))
			}
			if _, err := ToXML(damaged); err != nil {
				refused++
			}
		}
		if refused < 100 {
			t.Errorf("only %d damaged copies of %s were refused", refused, name)
		}
	}
}

func FuzzToXML(f *testing.F) {
	f.Add([]byte("\x89HDF\r\n\x1a\n\x02\x08\x08\x00" + strings.Repeat("\x00", 24) + "\x30\x00\x00\x00\x00\x00\x00\x00....OHDR\x02\x00\x08\x06\x04\x00\x00\x01\x00\x01n"))
	// Chance alone never makes a whole file, so the corpus's small ones are seeds where it is at hand.
	for _, name := range []string{"simplenet.nml.h5", "testnet.nml.h5", "complete.nml.h5"} {
		if data, err := os.ReadFile(filepath.Join(os.Getenv("LEMSHUB_CORPUS"), "hdf5", name)); err == nil {
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := ToXML(data); err == nil && len(text) == 0 {
			t.Error("neither a document nor an error")
		}
	})
}
