package importers

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"lemshub/core/diag"
)

// neuralFixtures are a model in each language, by the name of its main file.
func neuralFixtures(t testing.TB) map[string]files {
	return map[string]files{"net.9ml": fixture(t, "nineml"), "buckets.proj": spineProject(t)}
}

func TestNeuralFaults(t *testing.T) {
	const nine, classes, spine, experiment, pulse = "net.9ml", "lib/classes.xml", "net.xml", "experiment.xml", "parts/pulse.xml"
	list := func(content string) []string {
		return []string{spineRule, "<ConnectionList>" + content + "</ConnectionList>"}
	}
	for _, c := range []struct {
		file  string
		edits []string
		line  int
		want  string
	}{
		{nine, []string{"lib/classes.xml", "https://models.invalid/absent.xml"}, 8, `cannot find the file "https://models.invalid/absent.xml"`},
		{nine, []string{">Metronome<", ">Metronom<"}, 8, `did you mean "Metronome"`},
		{nine, []string{`send_port="tick"`, `send_port="tock"`}, 45, `Metronome has no port "tock" that sends`},
		{nine, []string{`receive_port="arrival"`, `receive_port="height"`}, 45, "the ports do not match"},
		{nine, []string{`<FromPlasticity send_port="level"`, `<FromDestination send_port="u"`}, 46, "has the dimension"},
		{nine, []string{`<FromPlasticity send_port="level" receive_port="height"/>`, ""}, 41, "the port height of drive is not connected"},
		{nine, nineRule("SmallWorld"), 62, `unknown connection rule "SmallWorld"`},
		{nine, standardComponent(nineWeight, "RandomDistribution", "http://www.uncertml.org/distributions/zipf"), 62, `unknown random distribution "zipf"`},
		{nine, standardComponent(nineWeight, "RandomDistribution", "http://www.uncertml.org/distributions/dirichlet"), 51, "can be drawn"},
		{nine, append(nineRule("OneToOne"), "<Size>2", "<Size>3"), 39, "3 sources cannot be connected one to one with 2"},
		{nine, nineRule("RandomFanIn", "number", "3"), 39, "3 different partners cannot be chosen from 2"},
		{nine, nineRule("Explicit", "sourceIndices", rows(1, 2), "destinationIndices", rows(1, 2)), 39, "indices count from 0"},
		{nine, []string{nineWeight, rows(1, 2, 3)}, 51, "3 values are listed for 4 instances"},
		{nine, []string{nineWeight, "<SingleValue>2,5</SingleValue>"}, 51, "decimal comma"},
		{nine, []string{`"strength" units="nA"`, `"strength" units="ms"`}, 51, "but is given in ms"},
		{nine, []string{`<Property name="decay" units="ms"><SingleValue>0.5</SingleValue></Property>`, ""}, 41, "pulse has no value for decay"},
		{nine, []string{"<Reference>large", "<Reference>both"}, 29, "by way of itself"},
		{nine, []string{"<Size>2", "<Size>1e12"}, 5, "is not a whole number from 0 to"},
		{nine, []string{"9ML/1.0", "9ML/2.0"}, 2, "not NineML 1.0 or 0.1"},
		{classes, []string{"inflow / C", "inflow * C"}, 24, "dimension mismatch"},
		{classes, []string{"inflow / C", "inflow /\n c"}, 25, `unknown name "c"`},
		{classes, []string{"inflow / C", "(inflow / C"}, 24, `")" is expected`},
		{classes, []string{"inflow / C", strings.Repeat("(", 500)}, 24, "limit of 200"},
		{classes, []string{">strength<", ">level<"}, 47, "depends on itself"},
		{classes, []string{"<OnCondition>", `<OnCondition target_regime="tacking">`}, 9, `no regime "tacking"`},
		{classes, []string{`<Regime name="still"/>`, `<Regim name="still"/>`}, 48, `did you mean "Regime"`},

		{spine, []string{"parts/bucket.xml", "pail.xml"}, 19, `cannot find the file "pail.xml"`},
		{spine, []string{`output_dst_port="inflow"`, `output_dst_port="level"`}, 12, `bucket has no port "level" that receives`},
		{spine, []string{`output_src_port="flow"`, `output_src_port="flo"`}, 12, `did you mean "flow"`},
		{spine, []string{`dst_population="buckets"`, `dst_population="bucket"`}, 6, `there is no population "bucket"`},
		{spine, []string{`name="gain"`, `name="gian"`}, 20, `no parameter or state variable "gian"`},
		{spine, []string{spineWeight, `<GammaDistribution/>`}, 10, "<GammaDistribution> cannot stand in <Property>"},
		{spine, []string{spineRule, `<RingConnection/>`}, 8, "<RingConnection> cannot stand in <Synapse>"},
		{spine, list(`<BinaryFile file_name="pairs.bin" num_connections="3"/>`), 8, "has 16 bytes, but 3 entries of 8 bytes need 24"},
		{spine, list(`<BinaryFile file_name="absent.bin" num_connections="3"/>`), 8, "cannot find the file"},
		{spine, []string{spineWeight, `<ValueList><BinaryFile file_name="pairs.bin" num_elements="2"/></ValueList>`}, 10, "need 24"},
		{spine, list(`<Annotation><SpineCreator><Script text="def connectionFunc(): pass"/></SpineCreator></Annotation>`), 8, "no list of them is stored"},
		{spine, list(`<Connection src_neuron="0" dst_neuron="2"/>`), 8, "goes from 0 to 2"},
		{experiment, []string{`port="level"`, `port="lvel"`}, 7, `cannot record "lvel"`},
		{experiment, []string{`port="level"`, `port="level" indices="2"`}, 7, "buckets has no instance 2"},
		{experiment, configure("pails", "gain", ""), 4, `"pails"`},
		{experiment, []string{`dt="0.01"`, `dt="0"`}, 5, "must be positive"},
		{pulse, []string{`src_port="kick"`, `src_port="kik"`}, 7, `did you mean "kick"`},
	} {
		t.Run(c.want, func(t *testing.T) {
			for main, model := range neuralFixtures(t) {
				if model[c.file] == "" {
					continue
				}
				_, err := Import(model.edit(t, c.file, c.edits...).save(t, main), Options{Duration: "1ms"})
				faults, _ := errors.AsType[diag.List](err)
				if !slices.ContainsFunc(faults, func(m *diag.Message) bool {
					line, _ := m.Pos.LineColumn()
					return strings.Contains(m.Text+" "+m.Hint, c.want) && m.Hint != "" && strings.HasSuffix(filepath.ToSlash(m.Pos.File.Path), c.file) && line == c.line
				}) {
					t.Errorf("want %s:%d, got %v", c.file, c.line, err)
				}
			}
		})
	}
}

func TestNeuralFilesAsPeopleSaveThem(t *testing.T) {
	replace := func(pattern, with string) func(string) string {
		return func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, with) }
	}
	encoded := func(name string, encode func([]rune) []byte) func(string) string {
		return func(text string) string { return string(encode([]rune(strings.Replace(text, "UTF-8", name, 1)))) }
	}
	oneByte := func(text []rune) (data []byte) {
		for _, r := range text {
			data = append(data, byte(r))
		}
		return data
	}
	for name, save := range map[string]func(string) string{
		"a byte order mark": func(text string) string { return "\uFEFF" + text },
		"UTF-16": encoded("UTF-16", func(text []rune) (data []byte) {
			for _, unit := range utf16.Encode(append([]rune{0xFEFF}, text...)) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return data
		}),
		"Latin-1":             encoded("ISO-8859-1", oneByte),
		"a Windows code page": encoded("windows-1252", oneByte),
		"CRLF":                replace("\n", "\r\n"),
		"one line":            replace(`\n\s*`, ""),
		"single quotes":       replace(`"`, "'"),
		"CDATA":               replace(`<(MathInline|SingleValue)>([^<&]*)<`, "<$1><![CDATA[$2]]><"),
		"entities":            replace(`(<MathInline>[^<]*)/`, "$1&#47;"),
		"comments":            replace(`<(MathInline|Size|Definition[^>]*)>(\w)`, "<$1><!-- a -->$2<!-- b -->"),
		"prefixes": func(text string) string {
			return replace(`xmlns=`, "xmlns:p=")(replace(`<(/?)(\w+[\s/>])`, "<${1}p:$2")(strings.Replace(text, "<SpineCreatorProject", `<SpineCreatorProject xmlns="urn:x"`, 1)))
		},
		"a root over several lines": replace(`<((?:LL:)?(?:Nine|Spine)\w+)`, "<$1\n\t"),
		"spaces around values": func(text string) string {
			head, body, _ := strings.Cut(text, "\n")
			return head + replace(`>([\w.]+)<`, ">\n $1 <")(replace(`( [a-w][a-zA-Z_]*)="([^"]*)"`, `$1=" $2 "`)(body))
		},
		"backslashes": replace(`"(lib|parts)/`, `".\$1\`),
	} {
		for main, model := range neuralFixtures(t) {
			t.Run(name+" in "+main, func(t *testing.T) {
				options := Options{DefaultDuration: "20ms"}
				clean, saved := model.mustImport(t, main, options), maps.Clone(model)
				for file, text := range saved {
					if filepath.Ext(file) != ".bin" {
						saved[file] = save(text)
					}
				}
				format, _ := Detect([]byte(saved[main]))
				if got := saved.mustImport(t, main, options); string(got.LEMS) != string(clean.LEMS) || len(got.Warnings) > 0 || format == "" || maps.Equal(saved, model) {
					t.Errorf("format %q, warnings %v\n%s", format, got.Warnings, got.LEMS)
				}
			})
		}
	}
}

// Without any one attribute or element, and with any value mistyped, a model is imported or refused by a message.
func TestDamagedNeuralFiles(t *testing.T) {
	damages := map[*regexp.Regexp][]string{
		regexp.MustCompile(` [a-w][a-zA-Z_]*="[^"]*"`):                {""},
		regexp.MustCompile(`<[^<>]*/>|<[\w:]+[^<>]*>[^<>]*</[\w:]+>`): {"", "$0$0"},
		regexp.MustCompile(`([">])[\d.]+(["<])`):                      {"${1}0$2", "$1-1$2"},
	}
	for main := range neuralFixtures(t) {
		model := variedFixture(t, main)
		path := model.save(t, main)
		for name, text := range model {
			for pattern, replacements := range damages {
				for _, match := range pattern.FindAllStringSubmatchIndex(text, -1) {
					for _, with := range replacements {
						importChanged(t, path, name, text[:match[0]]+string(pattern.ExpandString(nil, with, text, match))+text[match[1]:])
					}
				}
			}
			write(t, filepath.Dir(path), name, text)
		}
	}
}

// variedFixture has lists and generic inputs too.
func variedFixture(t testing.TB, main string) files {
	if main == "net.9ml" {
		return fixture(t, "nineml").edit(t, main, append(nineRule("Explicit", "sourceIndices", rows(1, 0), "destinationIndices", rows(0, 1)), nineWeight, rows(4, 6))...)
	}
	return spineProject(t).edit(t, "net.xml", append(follower("buckets", "level", spineRule), spineWeight, `<ValueList><BinaryFile file_name="values.bin"/></ValueList>`,
		spineRule, `<ConnectionList><BinaryFile file_name="pairs.bin"/><BinaryFile file_name="delayed.bin" explicit_delay_flag="1"/></ConnectionList>`)...)
}

// overwrite does not empty the file first, after which some file systems wait for the disk.
func overwrite(t *testing.T, path, text string) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_, err = file.WriteString(text)
		err = errors.Join(err, file.Truncate(int64(len(text))), file.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
}

// importChanged gives one file of a saved model another text. A fault must then have a message with a position.
func importChanged(t *testing.T, main, name, text string) {
	overwrite(t, filepath.Join(filepath.Dir(main), name), text)
	defer func() {
		if problem := recover(); problem != nil {
			t.Fatalf("%v\n%s\n%s", problem, debug.Stack(), text)
		}
	}()
	structureOf(filepath.Join(filepath.Dir(main), name), []byte(text), nil)
	result, err := Import(main, Options{DefaultDuration: "1ms"})
	if err == nil {
		_, err = result.Load()
	}
	if err != nil && !regexp.MustCompile(`:\d+:\d+: \S`).MatchString(err.Error()) {
		t.Errorf("%v\n%s", err, text)
	}
}

func fuzzNeural(f *testing.F, main string) {
	model := variedFixture(f, main)
	names, path := slices.Sorted(maps.Keys(model)), model.save(f, main)
	for i, name := range names {
		f.Add(uint8(i), model[name])
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		name := names[int(which)%len(names)]
		defer overwrite(t, filepath.Join(filepath.Dir(path), name), model[name])
		importChanged(t, path, name, text)
	})
}

func FuzzNineML(f *testing.F)  { fuzzNeural(f, "net.9ml") }
func FuzzSpineML(f *testing.F) { fuzzNeural(f, "buckets.proj") }
