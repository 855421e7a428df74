package hdf5

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"slices"
)

const (
	deflateFilter = 1
	shuffleFilter = 2
)

type dataset struct {
	shape   []uint64
	element datatype
	filters []uint64
	layout  *cursor
}

func (c *cursor) filters() (ids []uint64) {
	version, count := c.uint(1), c.uint(1)
	c.skipIf(version == 1, 6)
	for range count {
		id, nameSize := c.uint(2), uint64(0)
		if version == 1 || id >= 256 {
			nameSize = c.uint(2)
		}
		c.skip(2)
		settings := c.uint(2)
		if version == 1 {
			settings += settings % 2
		}
		if c.take(nameSize + 4*settings); id != deflateFilter && id != shuffleFilter {
			c.lacks(fmt.Sprint("the filter ", id, ", which is neither shuffle nor deflate"))
		}
		ids = append(ids, id)
	}
	return ids
}

// claim counts a block of values against the file's limit, and returns its sides.
func (f *file) claim(shape []uint64) (rows, columns int) {
	height, width := shape[0], uint64(1)
	if len(shape) > 1 {
		width = shape[1]
	}
	if height > maxValues || width > maxValues || uint64(f.values)+height*width > maxValues {
		f.lacks(fmt.Sprint("more than ", maxValues, " numbers"))
		return 0, 0
	}
	f.values += int(height * width)
	return int(height), int(width)
}

func (f *file) readTable(o *Object, d *dataset) {
	if len(d.shape) < 1 || len(d.shape) > 2 || !d.element.isNumber() {
		f.lacks(fmt.Sprintf("a dataset that is not a table of numbers (%q)", o.Name))
		return
	}
	o.Rows, o.Columns = f.claim(d.shape)
	o.Single = d.element.class == floatClass && d.element.size == 4
	c, size := d.layout, uint64(o.Rows*o.Columns*d.element.size)
	version, class := c.uint(1), c.uint(1)
	switch {
	case size == 0:
	case version < 3 || class > 2 || class == 2 && version > 3:
		f.lacks(fmt.Sprintf("version %d of the data layout (%q)", version, o.Name))
	case class == 0:
		c.skip(2)
		o.place(d, c.take(size), 0, 0, o.Columns)
	case class == 1:
		o.place(d, f.at(c.offset()).take(size), 0, 0, o.Columns)
	default:
		f.readChunks(o, d)
	}
}

// place copies a block of a width into the table at a row and column.
func (o *Object) place(d *dataset, block []byte, row, column, width int) {
	size := d.element.size
	for ; row < o.Rows && len(block) >= width*size && len(block) > 0; row, block = row+1, block[width*size:] {
		o.Values = append(o.Values, make([]float64, max((row+1)*o.Columns-len(o.Values), 0))...)
		for i := range min(width, o.Columns-column) {
			o.Values[row*o.Columns+column+i] = d.element.number(block[i*size:])
		}
	}
}

func (f *file) readChunks(o *Object, d *dataset) {
	c := d.layout
	rank, tree := int(c.uint(1))-1, c.offset()
	if rank != len(d.shape) || tree == undefined {
		f.damaged(fmt.Sprintf("the table %q was never written", o.Name))
		return
	}
	sides := make([]uint64, rank)
	for i := range sides {
		sides[i] = c.uint(4)
	}
	filled := 0
	f.eachLeaf(tree, 8+8*(rank+1), 0, func(key *cursor, address uint64) {
		stored, skipped, row, column := key.uint(4), key.uint(4), key.uint(8), key.uint(8)
		height, width := f.claim(sides)
		block := f.unfilter(f.at(address).take(stored), d, skipped, height*width*d.element.size)
		if f.err == nil && row < uint64(o.Rows) && column < uint64(o.Columns) {
			o.place(d, block, int(row), int(column), width)
			filled += min(height, o.Rows-int(row)) * min(width, o.Columns-int(column))
		}
	})
	if filled != o.Rows*o.Columns || len(o.Values) != filled {
		f.damaged(fmt.Sprintf("part of the table %q is missing", o.Name))
	}
}

func (f *file) unfilter(block []byte, d *dataset, skipped uint64, size int) []byte {
	for i, filter := range slices.Backward(d.filters) {
		switch {
		case skipped>>i&1 != 0 || f.err != nil:
		case filter == deflateFilter:
			reader, err := zlib.NewReader(bytes.NewReader(block))
			if err == nil {
				block, err = io.ReadAll(io.LimitReader(reader, int64(size)+1))
			}
			if err != nil {
				f.damaged("a compressed block cannot be unpacked")
			}
		default:
			plain, count := slices.Clone(block), len(block)/d.element.size
			for k := range count * d.element.size {
				plain[k%count*d.element.size+k/count] = block[k]
			}
			block = plain
		}
	}
	if len(block) != size {
		f.damaged("a block has the wrong size")
	}
	return block
}
