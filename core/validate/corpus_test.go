package validate_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"lemshub/conformance/testenv"
	"lemshub/core"
	"lemshub/core/system"
)

func TestAnOutlineFindsNoFaultInSoundRecordings(t *testing.T) {
	if testing.Short() {
		t.Skip("it loads every simulation of the corpus")
	}
	checked := 0
	err := filepath.WalkDir(filepath.Join(testenv.Corpus(t), "models"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".xml") {
			return err
		}
		model, err := core.Load(path, core.LoadOptions{})
		if err != nil || model.Target == nil {
			return nil
		}
		if faults := system.CheckRecordings(model, model.Target.Component); faults == nil {
			checked++
		} else if _, err := system.Lower(model, system.Options{}); err == nil {
			t.Error(faults)
		}
		return nil
	})
	if t.Log(checked, "simulations"); err != nil || checked < 100 {
		t.Errorf("only %d simulations were checked: %v", checked, err)
	}
}
