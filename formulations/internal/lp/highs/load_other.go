//go:build !((linux || darwin || windows) && (amd64 || arm64))

package highs

import "errors"

var errPlatform = errors.New("shared libraries cannot be loaded on this platform")

func openLibrary(string) (uintptr, error) { return 0, errPlatform }

func bind[F any](uintptr, *F, string) error { return errPlatform }
