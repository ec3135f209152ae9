// Package released_test holds the library and the command to what each release promised. A promise is one line of text
// that says what a caller could rely on. The same code derives the lines from a release and from today's source, and each
// recorded line must still be derived.
//
// Each folder in testdata is the record of one release, named by its commit:
//
//	names.txt     the exported names and their types, and the structs that can be built without keys
//	commands.txt  command lines, each with its exit code, flags, JSON fields and results
//	files/        write.sh, the job lists that it reads, and the files that the release wrote when it ran
//	caller/       a program written against the release, and what it printed
//
// To add a release, copy the newest folder, add what is new to commands.txt, write.sh and the caller, and run
//
//	go test ./scripts/released -run Record -release COMMIT -source FOLDER_OF_THE_RELEASE
package released_test

import (
	"flag"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const checkout = "../.."

var (
	newRelease = flag.String("release", "", "write the record in this folder of testdata")
	newSource  = flag.String("source", "", "the folder with the source of that release")
)

type promises map[string]bool

func (p promises) String() string { return strings.Join(slices.Sorted(maps.Keys(p)), "\n") + "\n" }

// broken returns those of the recorded promises that p lacks.
func (p promises) broken(recorded []string) []string {
	return slices.DeleteFunc(slices.Clone(recorded), func(promise string) bool { return p[promise] })
}

// A release is the folder of a record.
type release string

func (r release) path(name string) string { return filepath.Join("testdata", string(r), name) }

func (r release) read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(r.path(name))
	must(t, err)
	return strings.TrimSpace(strings.ReplaceAll(string(text), "\r\n", "\n"))
}

func (r release) write(t *testing.T, name, text string) {
	t.Helper()
	must(t, os.WriteFile(r.path(name), []byte(text), 0o666))
}

func forEachRelease(t *testing.T, test func(*testing.T, release)) {
	// Other processes read the source. Listing it here tells go test that a cached result depends on it.
	must(t, filepath.WalkDir(checkout, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	}))
	folders, err := os.ReadDir("testdata")
	must(t, err)
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) { test(t, release(folder.Name())) })
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// run returns the output of a command that must succeed.
func run(t *testing.T, folder string, command ...string) string {
	t.Helper()
	var messages strings.Builder
	process := exec.CommandContext(t.Context(), command[0], command[1:]...)
	process.Dir, process.Stderr = folder, &messages
	output, err := process.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &messages)
	}
	return string(output)
}

// renamed returns the path and the content of the file in a folder that has a text, with that text replaced.
func renamed(t *testing.T, folder, text, replacement string) (path string, content []byte) {
	t.Helper()
	folder, err := filepath.Abs(filepath.Join(checkout, folder))
	must(t, err)
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	must(t, err)
	for _, path := range paths {
		source, err := os.ReadFile(path)
		must(t, err)
		if strings.Contains(string(source), text) && !strings.HasSuffix(path, "_test.go") {
			return path, []byte(strings.ReplaceAll(string(source), text, replacement))
		}
	}
	t.Fatalf("no file in %s has %s", folder, text)
	return "", nil
}

func callerOutput(t *testing.T, r release, source string) string {
	t.Helper()
	caller, err := filepath.Abs(r.path("caller/main.go"))
	must(t, err)
	return run(t, source, "go", "run", "-ldflags=-s -w", caller)
}

func TestCallerRuns(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		if got, want := strings.TrimSpace(callerOutput(t, r, checkout)), r.read(t, "caller/output.txt"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestRecordsAreComplete(t *testing.T) {
	if *newRelease != "" {
		release(*newRelease).record(t)
	}
	forEachRelease(t, func(t *testing.T, r release) {
		if !strings.Contains(r.read(t, "names.txt"), "solver.Solve func(") {
			t.Error("the names are not recorded")
		}
		for _, c := range r.commands(t) {
			if len(c.recorded) == 0 || strings.Contains(c.line, ".cert ") && !slices.Contains(c.recorded, "value .optimal true") {
				t.Errorf("%s: only %q is recorded", c.line, c.recorded)
			}
		}
	})
}

func (r release) record(t *testing.T) {
	r.write(t, "names.txt", namesOf(load(t, packages.Config{Dir: *newSource}, "./..."), nil).String())
	r.write(t, "caller/output.txt", callerOutput(t, r, *newSource))
	install(t, *newSource)
	run(t, r.path("files"), "sh", "-e", "write.sh")
	var blocks []string
	for _, c := range r.commands(t) {
		blocks = append(blocks, c.line+"\n"+c.promises(t, r).String())
	}
	r.write(t, "commands.txt", strings.Join(blocks, "\n"))
}
