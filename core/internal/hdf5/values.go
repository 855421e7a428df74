package hdf5

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

const (
	integerClass  = 0
	floatClass    = 1
	stringClass   = 3
	variableClass = 9
)

type datatype struct {
	class, flags uint64
	size         int
}

func (c *cursor) datatype() datatype { return datatype{c.uint(1) & 0x0F, c.uint(3), int(c.uint(4))} }

func (t datatype) isNumber() bool {
	return t.class == integerClass && t.size >= 1 && t.size <= 8 || t.class == floatClass && (t.size == 4 || t.size == 8)
}

func (t datatype) number(data []byte) float64 {
	var raw uint64
	for i, b := range data[:t.size] {
		if t.flags&1 != 0 { // big-endian
			i = t.size - 1 - i
		}
		raw |= uint64(b) << (8 * i)
	}
	switch spare := 64 - 8*t.size; {
	case t.class == floatClass && t.size == 4:
		return float64(math.Float32frombits(uint32(raw)))
	case t.class == floatClass:
		return math.Float64frombits(raw)
	case t.flags&0x08 != 0: // signed
		return float64(int64(raw<<spare) >> spare)
	}
	return float64(raw)
}

// dataspace returns the size of each dimension: none for a scalar, and a single 0 for no value at all.
func (c *cursor) dataspace() []uint64 {
	version, rank := c.uint(1), c.uint(1)
	c.skip(1)
	if version == 1 {
		c.skip(5)
	} else if c.uint(1) == 2 {
		return []uint64{0}
	}
	shape := make([]uint64, rank)
	for i := range shape {
		shape[i] = c.length()
	}
	return shape
}

func (c *cursor) attribute(into map[string]string) {
	version, flags := c.uint(1), c.uint(1)
	sizes := []uint64{c.uint(2), c.uint(2), c.uint(2)}
	c.skipIf(version == 3, 1)
	for i := range sizes {
		if version == 1 {
			sizes[i] = padded(sizes[i])
		}
	}
	if version > 1 && flags != 0 {
		c.lacks("shared messages")
	}
	name, t, shape := terminated(c.take(sizes[0])), c.part(sizes[1]).datatype(), c.part(sizes[2]).dataspace()
	switch {
	case slices.Contains(shape, 0):
		into[name] = ""
	case slices.ContainsFunc(shape, func(n uint64) bool { return n > 1 }):
		c.lacks(fmt.Sprintf("an attribute with several values (%q)", name))
	case t.class == stringClass:
		into[name] = terminated(c.take(uint64(t.size)))
	case t.class == variableClass && t.flags&0x0F == 1:
		c.skip(4)
		into[name] = c.globalString(c.offset(), c.uint(4))
	case t.isNumber():
		if data := c.take(uint64(t.size)); c.err == nil {
			into[name] = strconv.FormatFloat(t.number(data), 'f', -1, 64)
		}
	default:
		c.lacks(fmt.Sprintf("an attribute that is neither text nor a number (%q)", name))
	}
}

func (f *file) globalString(collection, index uint64) string {
	if collection == 0 || index == 0 {
		return ""
	}
	c := f.at(collection)
	c.expect("GCOL")
	for c.skip(4 + f.lengthSize); f.err == nil; {
		found := c.uint(2)
		c.skip(6)
		if size := c.length(); found == index {
			return string(c.take(size))
		} else {
			c.take(padded(size))
		}
	}
	return ""
}
