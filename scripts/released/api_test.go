// Package released_test holds the library to what its release promised: a program written against those exported names
// keeps compiling. cmd/cddsolve/released_test.go does the same for flags, JSON fields and exit codes.
//
// The record in testdata/api is each public package's export data at commit ec39eb0. After a new release, renew it with
//
//	go test ./scripts/released -run Record -record FOLDER_OF_THE_RELEASE
package released_test

import (
	"bytes"
	"flag"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

const (
	module       = "github.com/cddsolve/cddsolve/"
	checkout     = "../.."
	recordFolder = "testdata/api"
)

var release = flag.String("record", "", "renew the record from the source of a release in this folder")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// load returns the packages that others can import, by path.
func load(t *testing.T, config packages.Config, patterns ...string) map[string]*types.Package {
	t.Helper()
	config.Context, config.Mode = t.Context(), packages.NeedName|packages.NeedTypes|packages.NeedFiles
	loaded, err := packages.Load(&config, patterns...)
	must(t, err)
	public := map[string]*types.Package{}
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			t.Fatalf("%s: %v", p.PkgPath, p.Errors)
		}
		if p.Name != "main" && len(p.GoFiles) > 0 && !strings.Contains(p.PkgPath+"/", "/internal/") {
			public[p.PkgPath] = p.Types
		}
	}
	return public
}

func recordOf(path string) string {
	return filepath.Join(recordFolder, strings.ReplaceAll(strings.TrimPrefix(path, module), "/", "-"))
}

func readRecord(t *testing.T, path string) *types.Package {
	t.Helper()
	data, err := os.ReadFile(recordOf(path))
	must(t, err)
	old, err := gcexportdata.Read(bytes.NewReader(data), token.NewFileSet(), map[string]*types.Package{}, path)
	must(t, err)
	return old
}

// breaks lists the changes that would stop a program from compiling.
func breaks(old, now *types.Package) (messages []string) {
	moved := map[string]*types.Package{}
	for _, name := range now.Scope().Names() {
		if alias, ok := now.Scope().Lookup(name).Type().(*types.Alias); ok {
			if target, ok := types.Unalias(alias).(*types.Named); ok && target.Obj().Name() == name && target.Obj().Pkg() != now {
				moved[name] = target.Obj().Pkg()
			}
		}
	}
	messages = slices.DeleteFunc(incompatible(old, now), func(message string) bool { return moved[subject(message)] != nil })
	// apidiff takes a type that has moved behind an alias for another type. Compare it in its new home.
	for name, home := range moved {
		messages = append(messages, slices.DeleteFunc(incompatible(old, home), func(message string) bool { return subject(message) != name })...)
	}
	return messages
}

func incompatible(old, now *types.Package) (messages []string) {
	for _, change := range apidiff.Changes(old, now).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}

// subject returns T from a message on T, T.Field or (*T).Method.
func subject(message string) string {
	message = strings.TrimPrefix(message, "(*")
	return message[:strings.IndexAny(message, ".):")]
}

func TestRecordedNamesRemain(t *testing.T) {
	if *release != "" {
		for path, p := range load(t, packages.Config{Dir: *release}, "./...") {
			var data bytes.Buffer
			must(t, gcexportdata.Write(&data, token.NewFileSet(), p)) // an empty set leaves out file names
			must(t, os.WriteFile(recordOf(path), data.Bytes(), 0o666))
		}
	}
	records, err := os.ReadDir(recordFolder)
	must(t, err)
	var paths []string
	for _, record := range records {
		paths = append(paths, module+strings.ReplaceAll(record.Name(), "-", "/"))
	}
	if !slices.Contains(paths, module+"solver") {
		t.Fatalf("the record holds only %v", paths)
	}
	now := load(t, packages.Config{Dir: checkout}, paths...)
	for _, path := range paths {
		if now[path] == nil {
			t.Errorf("%s is gone", path)
			continue
		}
		for _, message := range breaks(readRecord(t, path), now[path]) {
			t.Errorf("%s: %s", path, message)
		}
	}
}

func TestPlantedRenameIsCaught(t *testing.T) {
	const path = module + "problem/generate"
	file, err := filepath.Abs(checkout + "/problem/generate/orlibrary.go")
	must(t, err)
	source, err := os.ReadFile(file)
	must(t, err)
	renamed := bytes.Replace(source, []byte("func ORLibrary("), []byte("func Published("), 1)
	now := load(t, packages.Config{Dir: checkout, Overlay: map[string][]byte{file: renamed}}, path)
	if got := breaks(readRecord(t, path), now[path]); !slices.Equal(got, []string{"ORLibrary: removed"}) {
		t.Errorf("got %q", got)
	}
}

// apidiff lets a struct gain a field, which an unkeyed literal does not survive.
func TestCallerWithUnkeyedLiteralsRuns(t *testing.T) {
	output, err := exec.CommandContext(t.Context(), "go", "run", "./testdata/caller").CombinedOutput()
	if want := "own cost 14, optimum 3\n"; err != nil || string(output) != want {
		t.Errorf("%v: got %q, want %q", err, output, want)
	}
}
