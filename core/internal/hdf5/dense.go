package hdf5

import "math/bits"

// A group with more than eight links or attributes may keep them in a fractal heap, with a version 2 B-tree of
// their places in it.

// eachDense visits the items of the dense storage that an info message points to, if there is any.
func (f *file) eachDense(info *cursor, orderSize int, visit func(*cursor)) {
	info.skip(1)
	info.skipIf(info.uint(1)&1 != 0, orderSize)
	heapAddress, index := info.offset(), info.offset()
	if heapAddress == undefined || f.err != nil {
		return
	}
	heap := f.fractalHeap(heapAddress)
	f.eachRecord(index, func(kind uint64, record *cursor) {
		record.skipIf(kind == 5, 4) // a link's record starts with the hash of its name
		visit(heap.item(record))
	})
}

func (f *file) eachRecord(address uint64, visit func(kind uint64, record *cursor)) {
	c := f.at(address)
	c.expect("BTHD\x00")
	kind, nodeSize, recordSize, depth := c.uint(1), c.uint(4), c.uint(2), c.uint(2)
	c.skip(2)
	root, count := c.offset(), c.uint(2)
	if depth > 1 {
		f.lacks("a group of many thousand members in dense storage")
	}
	if recordSize == 0 || count == 0 {
		return
	}
	node := func(address uint64, mark string, count uint64) *cursor {
		n := f.at(address)
		n.expect(mark)
		for n.skip(2); count > 0 && f.visit(); count-- {
			visit(kind, n.part(recordSize))
		}
		return n
	}
	if depth == 0 {
		node(root, "BTLF", count)
		return
	}
	pointers := node(root, "BTIN", count)
	for range count + 1 {
		node(pointers.offset(), "BTLF", pointers.uint(bytesFor((nodeSize-10)/recordSize)))
	}
}

func bytesFor(n uint64) int { return (bits.Len64(n) + 7) / 8 }

type fractalHeap struct {
	*file
	width, firstBlock, largestBlock uint64
	root, rows                      uint64
	placeSize, sizeSize             int
}

func (f *file) fractalHeap(address uint64) *fractalHeap {
	c := f.at(address)
	c.expect("FRHP\x00")
	if c.skip(2); c.uint(2) != 0 {
		f.lacks("a filtered heap")
	}
	c.skip(1)
	largestItem := c.uint(4)
	c.skip(10*f.lengthSize + 2*f.offsetSize)
	h := &fractalHeap{file: f, width: c.uint(2), firstBlock: c.length(), largestBlock: c.length(), placeSize: int(c.uint(2)+7) / 8}
	c.skip(2)
	h.root, h.rows = c.offset(), c.uint(2)
	h.sizeSize = min(bytesFor(h.largestBlock-1), bytesFor(largestItem))
	return h
}

// item finds what a heap id names. The heap's blocks lie in rows, whose size doubles from the third on.
func (h *fractalHeap) item(id *cursor) *cursor {
	if id.uint(1) != 0 {
		h.lacks("a very large attribute in dense storage")
	}
	place, size := id.uint(h.placeSize), id.uint(h.sizeSize)
	if h.rows == 0 {
		return h.at(h.root + place).part(size)
	}
	table := h.at(h.root)
	table.expect("FHIB\x00")
	table.skip(h.offsetSize + h.placeSize)
	for i := uint64(0); i < h.rows*h.width && h.visit(); i++ {
		blockSize, block := h.firstBlock<<(max(i/h.width, 1)-1), table.offset()
		if blockSize > h.largestBlock {
			break
		}
		if place < blockSize {
			return h.at(block + place).part(size)
		}
		place -= blockSize
	}
	h.lacks("a heap with nested tables")
	return id
}
