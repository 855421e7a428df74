package xmlread

import (
	"bufio"
	"compress/gzip"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"lemshub/core/diag"
	"lemshub/core/internal/hdf5"
	"lemshub/core/internal/nmlhdf5"
)

// pieceSize is how much of a streamed file is looked at at a time.
const pieceSize = 128 << 10

// keptAtFirst is room for the text that is in no list, which in a morphology is most of it.
const keptAtFirst = 2 << 20

// Stream is Parse for a large file. It reads in pieces, and the rows of long lists go into columns as they pass.
// Their text is not kept: file.Text is then nil, and file.Pieces gives any part of it again. The document and its
// messages are those of Parse. An error is a *diag.Message, unless the source could not be read.
//
// A file that is not well-formed or declares entities is read again, whole, and so is any with Strict or Defer.
func Stream(file *diag.File, source *io.SectionReader, options Options) (*Document, error) {
	return streamer{source, pieceSize, shortestRun}.read(file, options)
}

type streamer struct {
	source                *io.SectionReader
	pieceSize, fewestRows int
}

func (s streamer) read(file *diag.File, options Options) (*Document, error) {
	magic := make([]byte, len(gzipMagic))
	if _, err := io.ReadFull(s.rewound(), magic); err != nil || options.Strict || options.Defer != "" {
		return s.readWhole(file, options)
	}
	packed := string(magic) == gzipMagic
	if packed {
		if _, fault := unpackedSize(s.rewound(), maxUnpacked, diag.Pos{File: file}); fault != nil {
			return nil, fault
		}
	}
	start := &Document{File: file}
	f := s.fold(packed, nil)
	if f != nil && !utf8.Valid(f.kept.Bytes()) { // the values in blocks are all ASCII
		legacy, fault := start.encodingOf(f.kept.Bytes())
		if fault != nil || f.marked {
			return s.readWhole(file, options)
		}
		f = s.fold(packed, legacy)
	}
	// A second round is for what looked like rows, but stands in a comment or in notes.
	for round := 0; f != nil && round < 2; round++ {
		doc := &Document{File: file, Warnings: start.Warnings}
		file.Text = f.kept.Bytes()
		p := newParser(doc, options, f.blocks)
		if p.document() != nil || p.expanded {
			break
		}
		if !f.unfold() {
			if len(f.blocks) > 0 {
				file.Text, file.Pieces = nil, f.pieces()
			}
			return doc, nil
		}
	}
	return s.readWhole(file, options)
}

// rewound returns the source from its start.
func (s streamer) rewound() io.Reader { return io.NewSectionReader(s.source, 0, s.source.Size()) }

func (s streamer) readWhole(file *diag.File, options Options) (*Document, error) {
	data := make([]byte, s.source.Size())
	if _, err := io.ReadFull(s.rewound(), data); err != nil {
		return nil, err
	}
	file.Text = nil
	return Parse(file, data, options)
}

// fold passes the text through a folder. It returns nil on any failure, which reading the whole file then explains.
func (s streamer) fold(packed bool, legacy encoding.Encoding) *folder {
	in, err := s.rewound(), error(nil)
	if packed {
		if in, err = gzip.NewReader(in); err != nil {
			return nil
		}
	}
	buffered := bufio.NewReader(in)
	head, _ := buffered.Peek(16) // a failure shows again below
	f := &folder{pieceSize: s.pieceSize, fewestRows: s.fewestRows}
	f.kept.Grow(int(min(s.source.Size(), keptAtFirst)))
	switch wide := utf16Of(head); {
	case hdf5.Is(head):
		var data []byte
		if data, err = io.ReadAll(buffered); err != nil || legacy != nil {
			return nil
		}
		err = nmlhdf5.WriteXML(f, data)
	case wide != nil:
		_, err = io.Copy(f, wide.NewDecoder().Reader(buffered))
	case legacy != nil:
		_, err = io.Copy(f, legacy.NewDecoder().Reader(buffered))
	default:
		_, err = io.Copy(f, buffered)
	}
	if err != nil {
		return nil
	}
	f.finish()
	return f
}
