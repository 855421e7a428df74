package conformance_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"lemshub/conformance/testenv"
	"lemshub/conformance/tools"
	"lemshub/importers"
)

func sedmlRead(t *testing.T, path string) *etree.Document {
	t.Helper()
	doc := etree.NewDocument()
	if err := doc.ReadFromFile(path); err != nil {
		t.Fatal(err)
	}
	return doc
}

func sedmlValues(doc *etree.Document, path, attribute string) (values []string) {
	for _, element := range doc.FindElements(path) {
		values = append(values, element.SelectAttrValue(attribute, ""))
	}
	return values
}

func TestSEDMLIsValid(t *testing.T) {
	var paths []string
	silent := fixture(t, "sbml/triggers.xml")
	silent.sys.Experiment.DataFiles = nil
	for _, c := range []subject{fixture(t, "sbml/formulas.xml"), networkFixture(t), silent} {
		paths = append(paths, c.export(t, "sedml").Files[0], c.export(t, "sbml-sedml").Files[0])
	}
	sbmlMustBeValid(t, paths...)
	schema := filepath.Join(testenv.Corpus(t), "xsd", "sedml-l1v3", "sed-ml-L1-V3.xsd")
	if output, err := exec.Command(testenv.Tool(t, "xmllint"), append([]string{"--noout", "--nonet", "--schema", schema}, paths...)...).CombinedOutput(); err != nil {
		t.Errorf("%v\n%.3000s", err, output)
	}
}

func TestSEDMLHasJNeuroMLsIDs(t *testing.T) {
	export := networkFixture(t).export(t, "sedml")
	doc := sedmlRead(t, export.Files[0])
	for path, want := range map[string][]string{
		"//uniformTimeCourse": {"sim"}, "//model": {"net"}, "//task": {"sim_net"}, "//plot2D": {"picture"}, "//curve": {"curve_first"},
		"//dataGenerator": {"time", "DISPLAY__picture_first", "OUTPUT__out_c0"},
		"//variable":      {"var_time_0", "DISPLAY__picture_first_cells_0_v"},
		"//report":        {"deep_er_network"}, "//dataSet": {"deep_er_network_time", "deep_er_network_c0"},
	} {
		if got := sedmlValues(doc, path, "id"); len(got) < len(want) || !slices.Equal(got[:len(want)], want) {
			t.Errorf("%s: got %v, want %v first", path, got, want)
		}
	}
	if warnings := export.Warnings.Error(); !strings.Contains(warnings, "network.spikes has no report") {
		t.Errorf("an event file is dropped with the warnings %q", warnings)
	}
}

// sedmlFollow does as an engine for LEMS would: it loads the source, and records the targets on the time course.
func sedmlFollow(t *testing.T, path string) [][]float64 {
	t.Helper()
	doc := sedmlRead(t, path)
	text, err := os.ReadFile(filepath.Join(filepath.Dir(path), sedmlValues(doc, "//model", "source")[0]))
	source := etree.NewDocument()
	if err != nil || source.ReadFromBytes(text) != nil {
		t.Fatalf("the source cannot be read: %v", err)
	}
	simulation := source.FindElement("/Lems/Simulation")
	for _, child := range simulation.ChildElements() {
		simulation.RemoveChild(child)
	}
	var end, steps float64
	course := doc.FindElement("//uniformTimeCourse")
	if _, err := fmt.Sscan(course.SelectAttrValue("outputEndTime", "")+" "+course.SelectAttrValue("numberOfPoints", ""), &end, &steps); err != nil {
		t.Fatal(err)
	}
	simulation.CreateAttr("length", fmt.Sprintf("%.12gs", end))
	simulation.CreateAttr("step", fmt.Sprintf("%.12gs", end/steps))
	file := simulation.CreateElement("OutputFile")
	file.CreateAttr("fileName", "followed.dat")
	for _, id := range sedmlValues(doc, "//report[1]//dataSet", "dataReference")[1:] {
		column := file.CreateElement("OutputColumn")
		column.CreateAttr("id", id)
		column.CreateAttr("quantity", sedmlValues(doc, "//dataGenerator[@id='"+id+"']//variable", "target")[0])
	}
	followed := filepath.Join(t.TempDir(), "followed.xml")
	if err := source.WriteToFile(followed); err != nil {
		t.Fatal(err)
	}
	return load(t, followed).firstTable(t)
}

func TestSEDMLTargetsResolveInTheLEMS(t *testing.T) {
	c := networkFixture(t)
	export := c.export(t, "sedml")
	if len(export.Files) != 1 {
		t.Errorf("wrote %v", export.Files)
	}
	mustMatch(t, sedmlFollow(t, export.Files[0]), c.firstTable(t), closely)
}

func TestSEDMLOfAnImportBringsItsLEMS(t *testing.T) {
	c := importedCase(t, fixture(t, "sbml/triggers.xml").export(t, "sbml").Files[0], importers.Options{Duration: "3.71", Step: "0.0371"})
	mustMatch(t, sedmlFollow(t, c.export(t, "sedml").Files[0]), c.firstTable(t), closely)
}

func TestSEDMLPairInTellurium(t *testing.T) {
	c := fixture(t, "sbml/formulas.xml")
	c.model.Path = "http it's #1.xml"
	export := c.export(t, "sbml-sedml")
	c.mustRunAndAgree(t, "sbml-sedml", export)

	// The engine's own reports and plots, for which it pastes titles into its script.
	script := "import sys, tellurium\n" +
		"tellurium.executeSEDML(open(sys.argv[1], encoding='utf-8').read(), workingDir='.', saveOutputs=True, outputDir='.')"
	command := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), "-c", script, export.Files[0])
	command.Dir, command.Env = filepath.Dir(export.Files[0]), append(os.Environ(), "MPLBACKEND=Agg", "TMPDIR="+t.TempDir())
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, pattern := range []string{"*.csv", "*class_.*"} {
		if found, _ := fs.Glob(os.DirFS(command.Dir), pattern); len(found) != 1 {
			t.Errorf("tellurium wrote %v for %s", found, pattern)
		}
	}
}

func TestOMEXInTellurium(t *testing.T) {
	c := fixture(t, "sbml/conditions.xml")
	c.mustRunAndAgree(t, "omex", c.export(t, "omex"))
}

// omexMembers checks that the manifest lists what the archive holds, and returns that.
func omexMembers(t *testing.T, path string) (names []string) {
	t.Helper()
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	text, err := fs.ReadFile(archive, "manifest.xml")
	manifest := etree.NewDocument()
	if err != nil || manifest.ReadFromBytes(text) != nil {
		t.Fatalf("the manifest cannot be read: %v", err)
	}
	listed := sedmlValues(manifest, "//content", "location")
	for _, file := range archive.File {
		if names = append(names, file.Name); !slices.Contains(listed, "./"+file.Name) || len(listed) != len(archive.File)+1 {
			t.Errorf("%s and the manifest's %v do not match", file.Name, listed)
		}
	}
	return names
}

func TestOMEXIsTheSameEachTime(t *testing.T) {
	first, second := networkFixture(t).export(t, "omex").Files[0], networkFixture(t).export(t, "omex").Files[0]
	a, _ := os.ReadFile(first)
	if b, err := os.ReadFile(second); err != nil || !bytes.Equal(a, b) {
		t.Errorf("two exports of one model differ: %v", err)
	}
	if got := omexMembers(t, first); !slices.Equal(got, []string{"network.sedml", "network.sbml", "manifest.xml"}) {
		t.Errorf("holds %v", got)
	}
}

func TestOMEXHoldsLEMSWhereSBMLFails(t *testing.T) {
	export := fixture(t, "neuron/plain.xml").export(t, "omex")
	if got := omexMembers(t, export.Files[0]); !slices.Contains(got, "plain_canonical.xml") || !strings.Contains(export.Warnings.Error(), "holds the model as LEMS") {
		t.Errorf("holds %v, with the warnings %v", got, export.Warnings)
	}
	_, err := runExport(t, "omex", export, nil)
	if _, limit := errors.AsType[*tools.LimitError](err); !limit {
		t.Errorf("got %v, want a limit of the tool", err)
	}
}
