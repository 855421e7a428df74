package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"lemshub/core"
)

// stamp is the time of every packed file, so that a package does not depend on when it was made.
var stamp = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

func (f file) mode() fs.FileMode {
	if f.program {
		return 0o755
	}
	return 0o644
}

func (f file) under(folder string) file {
	f.name = folder + "/" + f.name
	return f
}

// archive holds one folder, with the program, the manual and the examples.
func (p platform) archive(program, licences file) (file, error) {
	top := fmt.Sprintf("%s-%s-%s", release, p.os, p.arch)
	files := []file{program.under(top), licences.under(top)}
	for _, pattern := range []string{"README.md", "docs/*.*", "docs/*/*", "examples/*.*ml", "examples/*/*.*ml", "schemas/*.json"} {
		names, _ := fs.Glob(os.DirFS("."), pattern)
		for _, name := range names {
			data, err := os.ReadFile(name)
			if err != nil {
				return file{}, err
			}
			files = append(files, file{name: name, data: data}.under(top))
		}
	}
	if p.os == "windows" {
		return zipped(top+".zip", files)
	}
	return tarred(top+".tar.gz", files)
}

const wheelMetadata = `Metadata-Version: 2.1
Name: lemshub
Version: ` + core.Version + `
Summary: The jnml command: simulate, check and translate LEMS, NeuroML 2 and SBML models, without Java
Classifier: Topic :: Scientific/Engineering
`

// wheel holds the program as a script, which pip puts on the PATH as it is, so no Python starts with it.
func (p platform) wheel(program, licences file) (file, error) {
	description := "Wheel-Version: 1.0\nGenerator: lemshub\nRoot-Is-Purelib: false\n"
	for tag := range strings.SplitSeq(p.wheelTags, ".") {
		description += "Tag: py3-none-" + tag + "\n"
	}
	const info = release + ".dist-info"
	files := []file{
		program.under(release + ".data/scripts"), licences.under(info),
		{name: info + "/METADATA", data: []byte(wheelMetadata)}, {name: info + "/WHEEL", data: []byte(description)},
	}
	record := file{name: info + "/RECORD"}
	for _, f := range files {
		sum := sha256.Sum256(f.data)
		record.data = fmt.Appendf(record.data, "%s,sha256=%s,%d\n", f.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(f.data))
	}
	record.data = fmt.Appendf(record.data, "%s,,\n", record.name)
	return zipped(release+"-py3-none-"+p.wheelTags+".whl", append(files, record))
}

func zipped(name string, files []file) (file, error) {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(f.mode())
		entry, err := w.CreateHeader(header)
		if err == nil {
			_, err = entry.Write(f.data)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := w.Close()
	return file{name: name, data: data.Bytes()}, err
}

func tarred(name string, files []file) (file, error) {
	var data bytes.Buffer
	packed := gzip.NewWriter(&data)
	w := tar.NewWriter(packed)
	for _, f := range files {
		err := w.WriteHeader(&tar.Header{Name: f.name, Size: int64(len(f.data)), Mode: int64(f.mode()), ModTime: stamp})
		if err == nil {
			_, err = w.Write(f.data)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := errors.Join(w.Close(), packed.Close())
	return file{name: name, data: data.Bytes()}, err
}
