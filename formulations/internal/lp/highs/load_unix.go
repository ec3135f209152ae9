//go:build (linux || darwin) && (amd64 || arm64)

package highs

import (
	"runtime"

	"github.com/ebitengine/purego"
)

// openLibrary's handle is never closed: HiGHS leaves destructors with the threads that it ran on.
func openLibrary(name string) (uintptr, error) {
	// The reason for a failure is kept by the thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	return purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

func findSymbol(library uintptr, name string) (uintptr, error) { return purego.Dlsym(library, name) }
