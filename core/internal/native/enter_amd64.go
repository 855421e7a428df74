//go:build unix || windows

package native

const supported = true

// enter calls machine code. That code uses no stack, keeps no pointer, and leaves the registers of the goroutine
// and the frame pointer alone. It never calls Go, but returns with the number of a call; so no stack that the
// runtime walks or moves has a foreign frame. A signal may interrupt it, and the runtime then sees an unknown
// address, where it neither preempts nor scans.
//
//go:noescape
func enter(entry, resume uintptr, memory, lane, block, constants, frame *float64, lanes int) (call, remaining int)
