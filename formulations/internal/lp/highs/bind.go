//go:build (linux || darwin || windows) && (amd64 || arm64)

package highs

import "github.com/ebitengine/purego"

// bind points a Go function variable at the C function of the given name.
func bind[F any](library uintptr, function *F, name string) error {
	address, err := findSymbol(library, name)
	if err == nil {
		purego.RegisterFunc(function, address)
	}
	return err
}
