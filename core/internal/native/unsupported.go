//go:build !amd64 || !(unix || windows)

package native

import "errors"

const supported = false

func (r *Routine) install([]byte) error { return errors.ErrUnsupported }

// enter is never reached, since no routine is installed.
func enter(_, _ uintptr, _, _, _, _, _ *float64, _ int) (call, remaining int) { return -1, 0 }
