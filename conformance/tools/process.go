package tools

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"time"
)

const (
	tailBytes = 16 << 10
	tailLines = 40
	// defaultPath lets a tool find its shell and compiler when we were started without a PATH.
	defaultPath = "/usr/local/bin:/usr/bin:/bin"
)

// process is one call of a tool. Its standard input is empty, so that a tool that falls into its prompt ends.
type process struct {
	argv   []string
	dir    string
	env    []string // added to ours
	output io.Writer
	tail   tail
	// endsOwn is set for a tool whose children leave its process group. It is asked to end them, and not killed.
	endsOwn bool
}

// run returns the context's cause if that ended the process.
func (p *process) run(ctx context.Context) error {
	cmd := exec.CommandContext(ctx, p.argv[0], p.argv[1:]...)
	cmd.Dir = p.dir
	cmd.Env = append(cmd.Environ(), p.env...)
	if os.Getenv("PATH") == "" {
		cmd.Env = append(cmd.Env, "PATH="+defaultPath)
	}
	cmd.Stdout = &p.tail
	if p.output != nil {
		cmd.Stdout = io.MultiWriter(&p.tail, p.output)
	}
	cmd.Stderr = cmd.Stdout
	cmd.WaitDelay = 2 * time.Second // for children that outlive the tool and hold its output open
	endWithChildren(cmd)
	if p.endsOwn {
		cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 10*time.Second
	}
	err := cmd.Run()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// failure words a cause together with the end of the tool's output.
func (p *process) failure(what string, cause error) error {
	lines := p.tail.lines()
	if len(lines) == 0 {
		return fmt.Errorf("%s: %w", what, cause)
	}
	return fmt.Errorf("%s: %w; its output ended with:\n    %s", what, cause, strings.Join(lines, "\n    "))
}

// tail keeps the end of what is written to it.
type tail struct{ kept []byte }

func (t *tail) Write(data []byte) (int, error) {
	t.kept = append(t.kept, data...)
	if len(t.kept) > 2*tailBytes {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailBytes:]...)
	}
	return len(data), nil
}

// lines returns the last lines that hold anything, without colours.
func (t *tail) lines() []string {
	plain := regexp.MustCompile("\x1b\\[[0-9;]*[A-Za-z]").ReplaceAllString(string(t.kept), "")
	lines := strings.FieldsFunc(plain, func(r rune) bool { return r == '\n' || r == '\r' })
	return lines[max(0, len(lines)-tailLines):]
}

// plainTempDir makes a temporary folder whose path can stand unquoted in a makefile or a shell command.
func plainTempDir() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil || !isPlainPath(parent) {
		parent = "/tmp"
	}
	return os.MkdirTemp(parent, "jnml-")
}

func isPlainPath(path string) bool {
	return regexp.MustCompile(`^[\w./+-]+$`).MatchString(path)
}
