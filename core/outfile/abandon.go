package outfile

import (
	"os"
	"sync"
	"time"
)

// unfinished is what the program must settle before it ends in the middle of its work.
var unfinished = struct {
	sync.Mutex
	holds   int
	scratch map[string]bool
}{scratch: map[string]bool{}}

// Hold keeps Abandon waiting until release is called. It is for work that ends soon by itself, or when its context is
// cancelled, and must not be cut off: putting files in place, or ending another program.
func Hold() (release func()) {
	count := func(change int) {
		unfinished.Lock()
		defer unfinished.Unlock()
		unfinished.holds += change
	}
	count(1)
	return func() { count(-1) }
}

// Scratch notes a temporary file or folder. The function that it returns removes it, and so does Abandon.
func Scratch(path string) (remove func()) {
	unfinished.Lock()
	defer unfinished.Unlock()
	unfinished.scratch[path] = true
	return func() {
		os.RemoveAll(path)
		unfinished.Lock()
		defer unfinished.Unlock()
		delete(unfinished.scratch, path)
	}
}

// Abandon is for a program that is about to exit while its work goes on. It waits for every Hold and removes all
// scratch. From then on, whatever would write an output blocks.
func Abandon() {
	for unfinished.Lock(); unfinished.holds > 0; unfinished.Lock() {
		unfinished.Unlock()
		time.Sleep(10 * time.Millisecond)
	}
	for path := range unfinished.scratch {
		os.RemoveAll(path)
	}
}
