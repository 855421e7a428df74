// Command dist builds jnml for each platform, and packs it as an archive and as a Python wheel, with checksums.
// The same sources and Go release give the same bytes. Run it from the top of the checkout.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"lemshub/core"
)

// platform is a system that jnml is built for.
type platform struct {
	os, arch string
	// wheelTags are the platforms in pip's words. A static binary runs with either C library, and Go needs macOS 12.
	wheelTags string
}

var platforms = []platform{
	{"linux", "amd64", "manylinux2014_x86_64.manylinux_2_17_x86_64.musllinux_1_1_x86_64"},
	{"linux", "arm64", "manylinux2014_aarch64.manylinux_2_17_aarch64.musllinux_1_1_aarch64"},
	{"darwin", "amd64", "macosx_12_0_x86_64"},
	{"darwin", "arm64", "macosx_12_0_arm64"},
	{"windows", "amd64", "win_amd64"},
	{"windows", "arm64", "win_arm64"},
}

// file is one file of a package, or a package itself.
type file struct {
	name    string
	data    []byte
	program bool
}

func main() {
	dir := flag.String("o", "dist", "the `folder` to write to")
	only := flag.String("only", "", "build one `platform`, such as linux/amd64")
	flag.Parse()
	log.SetFlags(0)
	chosen := slices.DeleteFunc(platforms, func(p platform) bool { return *only != "" && *only != p.os+"/"+p.arch })
	if len(chosen) == 0 {
		log.Fatalf("dist: unknown platform %q", *only)
	}
	if err := write(*dir, chosen); err != nil {
		log.Fatal("dist: ", err)
	}
}

func write(dir string, chosen []platform) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, p := range chosen {
		packages, err := p.packages()
		if err != nil {
			return fmt.Errorf("%s/%s: %w", p.os, p.arch, err)
		}
		for _, f := range packages {
			if err := os.WriteFile(filepath.Join(dir, f.name), f.data, 0o666); err != nil {
				return err
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(f.data), f.name)
			fmt.Printf("%s  %.1f MB\n", filepath.Join(dir, f.name), float64(len(f.data))/1e6)
		}
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

func (p platform) packages() ([]file, error) {
	program, err := p.build()
	if err != nil {
		return nil, err
	}
	licences, err := p.licences()
	if err != nil {
		return nil, err
	}
	archive, err := p.archive(program, licences)
	if err != nil {
		return nil, err
	}
	wheel, err := p.wheel(program, licences)
	return []file{archive, wheel}, err
}

// goTool runs the go command for the platform, and returns its output.
func (p platform) goTool(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.os, "GOARCH="+p.arch, "GOAMD64=v1", "GOARM64=v8.0")
	command.Stderr = os.Stderr
	output, err := command.Output()
	return strings.TrimSpace(string(output)), err
}

func (p platform) build() (file, error) {
	program := file{name: "jnml", program: true}
	if p.os == "windows" {
		program.name += ".exe"
	}
	scratch, err := os.MkdirTemp("", "dist")
	if err != nil {
		return program, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, program.name)
	if _, err = p.goTool("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "./cmd/jnml"); err == nil {
		program.data, err = os.ReadFile(path)
	}
	return program, err
}

// licences gathers those of Go and of each module in the program, which ask to go with it.
func (p platform) licences() (file, error) {
	all := file{name: "THIRD_PARTY_LICENSES.txt"}
	root, err := p.goTool("env", "GOROOT")
	if err != nil {
		return all, err
	}
	list, err := p.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/jnml")
	if err != nil {
		return all, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(list+"\nGo "+root, "\n"))) {
		module, dir, _ := strings.Cut(line, " ")
		before := len(all.data)
		for _, pattern := range []string{"LICEN[CS]E*", "COPYING*", "NOTICE*", "licenses/*"} {
			paths, _ := filepath.Glob(filepath.Join(dir, pattern))
			for _, path := range paths {
				text, err := os.ReadFile(path)
				if err != nil {
					return all, err
				}
				all.data = fmt.Appendf(all.data, "==== %s: %s ====\n\n%s\n", module, filepath.Base(path), text)
			}
		}
		if len(all.data) == before {
			return all, fmt.Errorf("found no licence of %s in %s", module, dir)
		}
	}
	return all, nil
}

// release starts the name of every package.
const release = "lemshub-" + core.Version
