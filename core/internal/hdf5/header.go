package hdf5

import "bytes"

const (
	dataspaceMessage     = 0x01
	linkInfoMessage      = 0x02
	datatypeMessage      = 0x03
	linkMessage          = 0x06
	externalMessage      = 0x07
	layoutMessage        = 0x08
	filterMessage        = 0x0B
	attributeMessage     = 0x0C
	continuationMessage  = 0x10
	symbolTableMessage   = 0x11
	attributeInfoMessage = 0x15
)

type message struct {
	kind uint64
	body *cursor
}

// messages reads an object header of either version, with its continuations.
func (f *file) messages(address uint64) []message {
	c := f.at(address)
	modern, ordered := bytes.HasPrefix(c.rest, []byte("OHDR")), false
	var blocks []*cursor
	if modern {
		c.skip(5)
		flags := c.uint(1)
		ordered = flags&0x04 != 0
		c.skipIf(flags&0x20 != 0, 16)
		c.skipIf(flags&0x10 != 0, 4)
		blocks = append(blocks, c.part(c.uint(1<<(flags&3))))
	} else {
		c.expect("\x01")
		c.skip(7)
		size := c.uint(4)
		c.skip(4)
		blocks = append(blocks, c.part(size))
	}
	kindSize, afterFlags := 2, 3
	if modern {
		kindSize, afterFlags = 1, map[bool]int{true: 2}[ordered]
	}
	var found []message
	for ; len(blocks) > 0; blocks = blocks[1:] {
		for block := blocks[0]; len(block.rest) >= kindSize+3+afterFlags && f.visit(); {
			kind, size, flags := block.uint(kindSize), block.uint(2), block.uint(1)
			block.skip(afterFlags)
			switch body := block.part(size); {
			case flags&0x02 != 0:
				f.lacks("shared messages")
			case kind != continuationMessage:
				found = append(found, message{kind, body})
			case modern:
				next := f.at(body.offset()).part(body.length() - 4) // less the checksum
				next.expect("OCHK")
				blocks = append(blocks, next)
			default:
				blocks = append(blocks, f.at(body.offset()).part(body.length()))
			}
		}
	}
	return found
}

// eachLeaf walks a version 1 B-tree, and visits each child of its lowest nodes with the key before it.
func (f *file) eachLeaf(address uint64, keySize, depth int, visit func(key *cursor, child uint64)) {
	c := f.at(address)
	c.expect("TREE")
	c.skip(1)
	level, entries := c.uint(1), c.uint(2)
	c.skip(2 * f.offsetSize)
	if depth > maxDepth {
		f.damaged("an index is too deep")
	}
	for ; entries > 0 && f.visit(); entries-- {
		if key, child := c.part(uint64(keySize)), c.offset(); level > 0 {
			f.eachLeaf(child, keySize, depth+1, visit)
		} else {
			visit(key, child)
		}
	}
}

func (f *file) symbolTable(tree, heapAddress uint64) (links []link) {
	heap := f.at(heapAddress)
	heap.expect("HEAP")
	heap.skip(4 + 2*f.lengthSize)
	names := heap.offset()
	f.eachLeaf(tree, f.lengthSize, 0, func(_ *cursor, node uint64) {
		c := f.at(node)
		c.expect("SNOD")
		c.skip(2)
		for n := c.uint(2); n > 0 && f.visit(); n-- {
			name, address := terminated(f.at(names+c.offset()).rest), c.offset()
			if c.skip(24); address == undefined {
				f.lacks("soft links")
			}
			links = append(links, link{name, address})
		}
	})
	return links
}

func (c *cursor) link() link {
	c.expect("\x01")
	flags := c.uint(1)
	if flags&0x08 != 0 && c.uint(1) != 0 {
		c.lacks("soft or external links")
	}
	c.skipIf(flags&0x04 != 0, 8)
	c.skipIf(flags&0x10 != 0, 1)
	return link{string(c.take(c.uint(1 << (flags & 3)))), c.offset()}
}
