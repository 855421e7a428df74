//go:build !unix

package tools

import "os/exec"

func endWithChildren(*exec.Cmd) {}
