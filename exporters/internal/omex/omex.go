// Package omex exports a COMBINE archive: a model, the SED-ML that runs it, and a manifest.
package omex

import (
	"archive/zip"
	"bytes"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/beevik/etree"

	"lemshub/core/diag"
	"lemshub/core/system"
	"lemshub/exporters/internal/markup"
	"lemshub/exporters/internal/sbml"
	"lemshub/exporters/internal/sedml"
	"lemshub/exporters/internal/target"
)

// Target writes B.omex. The model in it is SBML, which more engines run, or else canonical LEMS.
var Target = target.Target{
	Name:     "omex",
	Summary:  "a COMBINE archive of SED-ML and the model, as SBML or else as LEMS",
	Features: system.AllFeatures(),
	Build:    build,
}

const specifications = "http://identifiers.org/combine.specifications/"

func build(input target.Input) (target.Output, error) {
	content, err := withSBML(input)
	modelFormat := specifications + "sbml.level-3.version-2"
	if limits, ok := errors.AsType[target.Unsupported](err); ok {
		content, err = sedml.WithLEMS(input)
		modelFormat = "http://purl.org/NET/mediatypes/application/lems+xml"
		content.Warnings = append(content.Warnings, diag.Warnf(limits[0].Pos, "SBML cannot represent %s, so the archive holds the model as LEMS", limits[0].What).
			Hintf("run it in an engine that reads LEMS"))
	}
	if err != nil {
		return target.Output{}, err
	}
	listing, err := manifest(content.Files[0].Name, content.Files[1].Name, modelFormat)
	if err != nil {
		return target.Output{}, err
	}
	data, err := pack(append(content.Files, target.File{Name: "manifest.xml", Data: listing}))
	return target.Output{Files: []target.File{{Name: input.Base + ".omex", Data: data}}, Warnings: content.Warnings}, err
}

func withSBML(input target.Input) (target.Output, error) {
	for _, use := range input.System.Features {
		if !slices.Contains(sbml.Target.Features, use.Feature) {
			return target.Output{}, target.Unsupported{{What: string(use.Feature), Pos: use.Pos}}
		}
	}
	return sedml.WithSBML(input)
}

func manifest(experiment, model, modelFormat string) ([]byte, error) {
	root := etree.NewElement("omexManifest")
	root.CreateAttr("xmlns", specifications+"omex-manifest")
	list := func(location, format string, master bool) {
		markup.Add(root, "content", "location", location, "format", format, "master", strconv.FormatBool(master))
	}
	list(".", specifications+"omex", false)
	list("./manifest.xml", specifications+"omex-manifest", false)
	list("./"+experiment, specifications+"sed-ml.level-1.version-3", true)
	list("./"+model, modelFormat, false)
	return markup.Serialise(root)
}

// pack gives the same bytes for the same files: all bear the earliest date that a zip file can hold.
func pack(files []target.File) ([]byte, error) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, file := range files {
		header := &zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)}
		header.SetMode(0o644)
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := entry.Write(file.Data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return data.Bytes(), err
}
