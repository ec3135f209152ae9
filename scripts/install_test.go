// Package scripts_test checks each way in which the program and the library reach a user.
package scripts_test

import (
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/cddsolve/cddsolve"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func checkout() string { return must(filepath.Abs("..")) }

func run(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = folder
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s%s", program, strings.Join(args, " "), err, output, messages.String())
	}
	return string(output)
}

func wantMatch(t *testing.T, output, pattern string) {
	t.Helper()
	if !regexp.MustCompile(pattern).MatchString(output) {
		t.Errorf("no match for %q in\n%s", pattern, output)
	}
}

func wantExampleSolved(t *testing.T, folder, program string) {
	t.Helper()
	wantMatch(t, run(t, folder, program, "examples/jobs.csv"), `Status +optimal.*\nCost +307\n`)
}

func TestLibraryExample(t *testing.T) {
	wantMatch(t, run(t, checkout(), "go", "run", "./examples/library"), `(?s)due date 12: cost 150, optimal.*due date 30: cost 52, optimal.*two machines: cost 12, optimal`)
}

// The clone holds the last commit, and so also shows a file that was never added.
func TestGoInstallFromClone(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not on PATH")
	}
	origin, clone, bin := checkout(), t.TempDir(), t.TempDir()
	if _, err := os.Stat("../.git"); err != nil {
		// An unpacked archive has no commit, so make one elsewhere.
		origin = t.TempDir()
		run(t, origin, "git", "init", "--quiet")
		run(t, origin, "git", "--work-tree", checkout(), "add", "--all")
		run(t, origin, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "--message", "Copy")
	}
	t.Setenv("GOBIN", bin)
	run(t, clone, "git", "clone", "--quiet", "file://"+filepath.ToSlash(origin), ".")
	run(t, clone, "go", "install", "./cmd/cddsolve")
	wantExampleSolved(t, clone, filepath.Join(bin, "cddsolve"))
}

func TestSeparateModuleAddsAMethod(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/plugin")); err != nil {
		t.Fatal(err)
	}
	// With our go.sum the module needs no network.
	if err := os.WriteFile(filepath.Join(folder, "go.sum"), must(os.ReadFile("../go.sum")), 0o600); err != nil {
		t.Fatal(err)
	}
	run(t, folder, "go", "mod", "init", "example.com/planner")
	run(t, folder, "go", "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+checkout())
	wantMatch(t, run(t, folder, "go", "run", "-mod=mod", "."), `^optimal 150 every-order\noptimal 150 `)
}

func TestReleaseArchives(t *testing.T) {
	if os.Getenv("CDD_RELEASE") == "" {
		t.Skip("set CDD_RELEASE=1 to build for every platform, which takes minutes on an empty build cache")
	}
	folder := t.TempDir()
	archives := strings.Split(strings.TrimSpace(run(t, folder, "bash", filepath.Join(checkout(), "scripts/release.sh"), "v1.2.3", ".")), "\n")
	sums := string(must(os.ReadFile(filepath.Join(folder, "SHA256SUMS"))))
	ranHere := false
	for _, archive := range archives {
		file := filepath.Base(archive)
		wantMatch(t, sums, fmt.Sprintf("%x  %s", sha256.Sum256(must(os.ReadFile(archive))), file))
		name, zipped := strings.CutSuffix(strings.TrimSuffix(file, ".tar.gz"), ".zip")
		program := filepath.Join(folder, name, "cddsolve")
		if zipped {
			run(t, folder, "unzip", "-q", file)
			program += ".exe"
		} else {
			run(t, folder, "tar", "-xzf", file)
		}
		system, processor, _ := strings.Cut(strings.TrimPrefix(name, "cddsolve-v1.2.3-"), "-")
		settings := must(buildinfo.ReadFile(program)).Settings
		for key, value := range map[string]string{"GOOS": system, "GOARCH": processor, "CGO_ENABLED": "0"} {
			if !slices.Contains(settings, debug.BuildSetting{Key: key, Value: value}) {
				t.Errorf("%s was not built with %s=%s", file, key, value)
			}
		}
		for _, notice := range []string{"LICENSE", "licenses/github.com/spf13/pflag/LICENSE"} {
			wantMatch(t, string(must(os.ReadFile(filepath.Join(folder, name, notice)))), "Copyright")
		}
		if page := string(must(os.ReadFile(filepath.Join(folder, name, "cddsolve.html")))); !strings.Contains(page, "cddsolve v1.2.3") {
			t.Errorf("the page in %s does not state the version", file)
		}
		if system == runtime.GOOS && processor == runtime.GOARCH {
			ranHere = true
			wantExampleSolved(t, filepath.Dir(program), program)
			wantMatch(t, run(t, folder, program, "--version"), `^cddsolve v1\.2\.3 `)
		}
	}
	if !ranHere {
		t.Errorf("none of %v runs on this machine", archives)
	}
}
