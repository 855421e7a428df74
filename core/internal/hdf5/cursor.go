package hdf5

import (
	"bytes"
	"errors"
	"math"
)

// undefined is the address of something that does not exist.
const undefined = math.MaxUint64

// file keeps the first fault. After one, every read gives zeros and every loop ends, so callers need not check.
type file struct {
	data                   []byte
	offsetSize, lengthSize int
	budget                 int // structures that may still be visited, which ends one that points to itself
	values                 int
	err                    error
}

func (f *file) fail(text string) {
	if f.err == nil {
		f.err = errors.New(text)
	}
}

func (f *file) damaged(how string) { f.fail("the HDF5 file is truncated or damaged: " + how) }
func (f *file) lacks(what string) {
	f.fail("the HDF5 file uses " + what + ", which cannot be read here")
}

// visit reports whether to go on to one more structure.
func (f *file) visit() bool {
	if f.budget--; f.budget < 0 {
		f.damaged("its structures point to each other in a circle")
	}
	return f.err == nil
}

func (f *file) at(address uint64) *cursor {
	if address > uint64(len(f.data)) {
		f.damaged("an address lies beyond its end")
		return &cursor{file: f}
	}
	return &cursor{f, f.data[address:]}
}

// cursor reads little-endian fields one after another.
type cursor struct {
	*file
	rest []byte
}

func (c *cursor) take(n uint64) []byte {
	if c.err != nil || n > uint64(len(c.rest)) {
		c.damaged("a structure ends too soon")
		c.rest = nil
		return nil
	}
	taken := c.rest[:n]
	c.rest = c.rest[n:]
	return taken
}

func (c *cursor) part(n uint64) *cursor { return &cursor{c.file, c.take(n)} }
func (c *cursor) skip(n int)            { c.take(uint64(n)) }
func (c *cursor) length() uint64        { return c.uint(c.lengthSize) }

func (c *cursor) skipIf(present bool, n int) {
	if present {
		c.skip(n)
	}
}

func (c *cursor) uint(size int) (x uint64) {
	for i, b := range c.take(uint64(size)) {
		x |= uint64(b) << (8 * i)
	}
	return x
}

func (c *cursor) offset() uint64 {
	if x := c.uint(c.offsetSize); x != undefined>>(64-8*min(c.offsetSize, 8)) {
		return x
	}
	return undefined
}

func (c *cursor) expect(mark string) {
	if string(c.take(uint64(len(mark)))) != mark {
		c.damaged("a structure is not where it should be")
	}
}

func terminated(text []byte) string {
	before, _, _ := bytes.Cut(text, []byte{0})
	return string(before)
}

func padded(n uint64) uint64 { return (n + 7) &^ 7 }
