//go:build (linux || darwin) && (amd64 || arm64)

package highs

import (
	"runtime"

	"github.com/ebitengine/purego"
)

func usualNames() []string {
	if runtime.GOOS == "darwin" {
		return []string{"/opt/homebrew/lib/libhighs.dylib", "/usr/local/lib/libhighs.dylib", "/opt/local/lib/libhighs.dylib"}
	}
	return []string{"libhighs.so.1", "libhighs.so", "/usr/local/lib/libhighs.so"}
}

// openLibrary's handle is never closed: HiGHS leaves destructors with the threads that it ran on.
func openLibrary(name string) (uintptr, error) {
	// The reason for a failure is kept by the thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	return purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

func findSymbol(library uintptr, name string) (uintptr, error) { return purego.Dlsym(library, name) }
