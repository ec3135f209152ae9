//go:build amd64 || arm64

package highs

import "syscall"

func usualNames() []string { return []string{"highs.dll", "libhighs.dll"} }

func openLibrary(name string) (uintptr, error) {
	handle, err := syscall.LoadLibrary(name)
	return uintptr(handle), err
}

func findSymbol(library uintptr, name string) (uintptr, error) {
	return syscall.GetProcAddress(syscall.Handle(library), name)
}
