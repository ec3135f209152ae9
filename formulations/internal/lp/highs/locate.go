package highs

import (
	"os"
	"path/filepath"
	"strings"
)

// usualNames returns what the library is called on a system.
func usualNames(system string) []string {
	switch system {
	case "windows":
		return []string{"highs.dll", "libhighs.dll"}
	case "darwin":
		return []string{"libhighs.dylib"}
	}
	return []string{"libhighs.so.1", "libhighs.so", "/usr/local/lib/libhighs.so"}
}

// places returns what to hand to the system's loader for a name, in order. Given a name without a folder, the loaders
// of Windows and macOS also look in the current one, where anyone may have left a file. They get only full paths.
func places(system, name string) []string {
	if strings.ContainsAny(name, `/\`) {
		if full, err := filepath.Abs(name); err == nil {
			return []string{full}
		}
		return []string{name}
	}
	var folders []string
	switch system {
	case "windows":
		program, _ := os.Executable() // on failure its folder is ".", which is left out below
		folders = append([]string{filepath.Dir(program)}, filepath.SplitList(os.Getenv("PATH"))...)
	case "darwin":
		folders = append(filepath.SplitList(os.Getenv("DYLD_LIBRARY_PATH")), "/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib")
	default:
		return []string{name}
	}
	var paths []string
	for _, folder := range folders {
		if filepath.IsAbs(folder) {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}
