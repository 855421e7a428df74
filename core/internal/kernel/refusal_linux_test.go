package kernel

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"lemshub/core/expr"
)

func TestKernelsRunWhereExecutableMemoryIsRefused(t *testing.T) {
	nativeWidths(t)
	// A process cannot take the refusal back, so the test runs in one of its own.
	if os.Getenv("REFUSE_EXECUTABLE_MEMORY") == "" {
		again := exec.Command(os.Args[0], "-test.v", "-test.run", t.Name())
		again.Env = append(os.Environ(), "REFUSE_EXECUTABLE_MEMORY=1", "LEMSHUB_BACKEND=native")
		if said, err := again.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, said)
		} else if strings.Contains(string(said), "SKIP") {
			t.Skipf("%s", said)
		}
		return
	}
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Skipf("this system cannot refuse it: %v", err)
	}
	m, b := NewMachine(nil), NewBuilder()
	x := m.NewColumn(9)
	b.Store(x, b.Binary(expr.Add, b.Load(x), b.Number(1)))
	k := m.Compile(b.Finish(nil))
	for range 10000 {
		k.Run(0, 9, nil)
	}
	if !k.vector.refused || m.Values(x, 9)[8] != 10000 {
		t.Errorf("refused %v, and counted to %v", k.vector.refused, m.Values(x, 9))
	}
}
