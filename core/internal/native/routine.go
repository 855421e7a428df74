package native

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Width is how many lanes an instruction covers.
type Width int

// The widths. Each needs AVX2 and FMA.
const (
	Scalar Width = 1
	AVX2   Width = 4
	AVX512 Width = 8
)

// Overreach is how many numbers beyond its last lane a routine may read, and so how many must be there.
const Overreach = 8

// Widest returns the widest width that this processor and system run, or 0 if they run none.
func Widest() Width {
	switch {
	case !supported || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return 0
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ:
		return AVX512
	}
	return AVX2
}

func (w Width) registers() int {
	if w == AVX512 {
		return 32
	}
	return 16
}

// Routine is a program's machine code. Any number of goroutines may run it, each with its own Context.
type Routine struct {
	width     Width
	code      uintptr
	reentry   int
	calls     []callSite
	constants []float64
	frameSize int
	// The highest addresses that the program names.
	sharedReach, laneReach, blockReach int
}

type callSite struct {
	request      any
	resume       int
	x, y, result uint8 // registers
}

// Helper answers a program's calls.
type Helper interface {
	// Help answers a request for the lanes from one on, a number of each slice a lane. The slices may be the same.
	Help(request any, lane int, result, x, y []float64)
}

// Context is what a routine runs on.
type Context struct {
	Helper        Helper
	Memory, Block []float64
	frame         []float64
}

// Run runs lanes lo to hi; at the width AVX2, their number must be a multiple of 4. The garbage collector cannot
// stop a goroutine while it is in machine code, so the caller keeps runs short.
func (r *Routine) Run(c *Context, lo, hi int) {
	if len(c.frame) < r.frameSize {
		c.frame = aligned(r.frameSize)
	}
	// Machine code checks nothing, so this is done for it.
	_, _, _ = c.Memory[r.sharedReach], c.Memory[r.laneReach+hi+Overreach-1], c.Block[r.blockReach+hi-lo+Overreach-1]
	entry, resume := r.code, r.code
	for lane := lo; lane < hi; {
		call, remaining := enter(entry, resume, &c.Memory[0], &c.Memory[lane], &c.Block[lane-lo], &r.constants[0], &c.frame[0], hi-lane)
		if call < 0 {
			break
		}
		site := &r.calls[call]
		saved := func(reg uint8) []float64 { return c.frame[savedSize*int(reg):][:min(remaining, int(r.width))] }
		lane = hi - remaining
		c.Helper.Help(site.request, lane, saved(site.result), saved(site.x), saved(site.y))
		entry, resume = r.code+uintptr(r.reentry), r.code+uintptr(site.resume)
	}
	runtime.KeepAlive(r)
}

// aligned makes numbers that begin at a cache line.
func aligned(n int) []float64 {
	numbers := make([]float64, n+7)
	return numbers[-uintptr(unsafe.Pointer(&numbers[0]))%64/8:][:n]
}
