package highs

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheCurrentFolderIsSearchedOnlyOnRequest(t *testing.T) {
	current, installed := t.TempDir(), t.TempDir()
	t.Chdir(current)
	list := strings.Join([]string{".", "", "lib", installed}, string(filepath.ListSeparator))
	t.Setenv("PATH", list)
	t.Setenv("DYLD_LIBRARY_PATH", list)
	for _, system := range []string{"windows", "darwin"} {
		for _, name := range usualNames(system) {
			paths := places(system, name)
			unsafe := func(path string) bool { return !filepath.IsAbs(path) || strings.HasPrefix(path, current) }
			if slices.ContainsFunc(paths, unsafe) || !slices.Contains(paths, filepath.Join(installed, name)) {
				t.Errorf("%s looks for %s in %q", system, name, paths)
			}
			if got, want := places(system, "./"+name), filepath.Join(current, name); !slices.Equal(got, []string{want}) {
				t.Errorf("%s looks for ./%s in %q", system, name, got)
			}
		}
	}
}
