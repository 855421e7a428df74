//go:build amd64

package native

import (
	"runtime"

	"golang.org/x/sys/windows"
)

// install puts code in pages of its own, which are never writable and executable at once.
func (r *Routine) install(code []byte) error {
	size := uintptr(len(code))
	pages, err := windows.VirtualAlloc(0, size, windows.MEM_COMMIT|windows.MEM_RESERVE, windows.PAGE_READWRITE)
	if err != nil {
		return err
	}
	runtime.AddCleanup(r, func(pages uintptr) { _ = windows.VirtualFree(pages, 0, windows.MEM_RELEASE) }, pages)
	if err := windows.WriteProcessMemory(windows.CurrentProcess(), pages, &code[0], size, nil); err != nil {
		return err
	}
	r.code = pages
	return windows.VirtualProtect(pages, size, windows.PAGE_EXECUTE_READ, new(uint32))
}
