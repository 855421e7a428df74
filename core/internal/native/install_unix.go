//go:build amd64 && unix

package native

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// install puts code in pages of its own, which are never writable and executable at once.
func (r *Routine) install(code []byte) error {
	pages, err := unix.Mmap(-1, 0, len(code), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return err
	}
	runtime.AddCleanup(r, func(pages []byte) { _ = unix.Munmap(pages) }, pages)
	copy(pages, code)
	r.code = uintptr(unsafe.Pointer(&pages[0]))
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC)
}
