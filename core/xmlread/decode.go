package xmlread

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"

	"lemshub/core/diag"
	"lemshub/core/internal/hdf5"
	"lemshub/core/internal/nmlhdf5"
)

// maxUnpacked bounds what a gzipped file may unpack to.
const maxUnpacked = 1 << 30

const gzipMagic, byteOrderMark = "\x1f\x8b", "\uFEFF"

// decode sets the file's text to data as UTF-8.
func (d *Document) decode(data []byte) *diag.Message {
	start := diag.Pos{File: d.File}
	if bytes.HasPrefix(data, []byte(gzipMagic)) {
		var fault *diag.Message
		if data, fault = unpack(data, maxUnpacked, start); fault != nil {
			return fault
		}
	}
	if hdf5.Is(data) {
		var err error
		if data, err = nmlhdf5.ToXML(data); err != nil {
			return diag.Errorf(start, "%v", err).Hintf("copy the file again, or have libNeuroML write it, as HDF5 or as XML")
		}
	}
	source, fault := d.encodingOf(data)
	if fault != nil {
		d.File.Text = data
		return fault
	}
	if source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return diag.Errorf(start, "cannot decode the file: %v", err).Hintf("save it as UTF-8")
		}
	}
	d.File.Text = bytes.TrimPrefix(data, []byte(byteOrderMark))
	return nil
}

// unpackedSize only measures, so that a file beyond the limit takes no memory.
func unpackedSize(packed io.Reader, limit int64, pos diag.Pos) (size int64, fault *diag.Message) {
	reader, err := gzip.NewReader(packed)
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(reader, limit+1))
	}
	if size > limit {
		return 0, diag.Errorf(pos, "the file unpacks to more than the limit of %d MB", limit>>20).Hintf("unpack it with gunzip first")
	}
	return size, unpackFault(err, pos)
}

func unpack(data []byte, limit int64, pos diag.Pos) ([]byte, *diag.Message) {
	size, fault := unpackedSize(bytes.NewReader(data), limit, pos)
	if fault != nil {
		return nil, fault
	}
	text := make([]byte, size)
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err == nil {
		_, err = io.ReadFull(reader, text)
	}
	return text, unpackFault(err, pos)
}

func unpackFault(err error, pos diag.Pos) *diag.Message {
	if err == nil {
		return nil
	}
	return diag.Errorf(pos, "cannot unpack the file: %v", err).Hintf("it is damaged or cut short; fetch or pack it again")
}

// utf16Of tells UTF-16 by a text's first character, and returns nil for any other encoding.
func utf16Of(data []byte) encoding.Encoding {
	if len(data) >= 2 {
		switch first, second := data[0], data[1]; {
		case first == 0xff && second == 0xfe, first != 0 && second == 0:
			return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
		case first == 0xfe && second == 0xff, first == 0 && second != 0:
			return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
		}
	}
	return nil
}

// encodingOf returns nil for UTF-8. Text that is valid UTF-8 is taken as that whatever it declares, since editors
// change the encoding and leave the declaration, and other encodings do not form valid UTF-8 by chance.
func (d *Document) encodingOf(data []byte) (encoding.Encoding, *diag.Message) {
	if wide := utf16Of(data); wide != nil || utf8.Valid(data) {
		return wide, nil
	}
	name, offset := declaredEncoding(data)
	if name == "" || strings.HasPrefix(strings.ToLower(name), "utf") {
		d.Warnings = append(d.Warnings, diag.Warnf(diag.Pos{File: d.File}, "the file is not UTF-8, so it is read as Windows-1252").
			Hintf("save it as UTF-8, or name its encoding in the <?xml ... ?> line"))
		if bytes.HasPrefix(data, []byte(byteOrderMark)) {
			copy(data, "   ")
		}
		return charmap.Windows1252, nil
	}
	declared, err := htmlindex.Get(strings.Replace(strings.ToLower(name), "latin-", "latin", 1))
	if err != nil {
		return nil, diag.Errorf(diag.Pos{File: d.File, Offset: offset}, "unknown encoding %q", name).Hintf("save the file as UTF-8")
	}
	return declared, nil
}

func declaredEncoding(data []byte) (name string, offset int) {
	declaration, _, closed := strings.Cut(view(data), "?>")
	start := strings.Index(declaration, "<?xml")
	if !closed || start < 0 {
		return "", 0
	}
	s := scanner{text: declaration + ">", at: start + len("<")}
	span, _ := s.find("encoding")
	return declaration[span.from:span.to], span.from
}
