package main

import (
	"cmp"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const (
	checkout      = "../../"
	fromCheckout  = "go run ./cmd/cddsolve"
	referencePage = "docs/command-line.md"
)

func readDocument(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(checkout + name)
	must(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// documents lists the README, CONTRIBUTING.md and every page under docs.
func documents(t *testing.T) []string {
	t.Helper()
	var pages []string
	for _, pattern := range []string{"*.md", "docs/*.md", "docs/*/*.md"} {
		found, err := fs.Glob(os.DirFS(checkout), pattern)
		must(t, err)
		if len(found) == 0 {
			t.Fatalf("no page matches %s", pattern)
		}
		pages = append(pages, found...)
	}
	return pages
}

// runInOrder gives each line to the shell, in one fresh folder that holds the examples.
func runInOrder(t *testing.T, lines []string) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("sh is not on PATH")
	}
	if len(lines) == 0 {
		t.Fatal("there is no command to run")
	}
	folder := t.TempDir()
	must(t, os.CopyFS(folder+"/examples", os.DirFS(checkout+"examples")))
	must(t, os.Mkdir(folder+"/docs", 0o777))
	for _, text := range lines {
		shell := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(text, fromCheckout, "cddsolve"))
		shell.Dir = folder
		if output, err := shell.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", text, err, output)
		}
	}
}

func TestDocumentedCommandsRun(t *testing.T) {
	blocks := regexp.MustCompile("(?ms)^```sh\n(.*?)^```")
	pagesRun := 0
	for _, name := range documents(t) {
		var lines []string
		for _, block := range blocks.FindAllStringSubmatch(readDocument(t, name), -1) {
			for text := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", "")) {
				if strings.HasPrefix(text, "cddsolve ") || strings.HasPrefix(text, fromCheckout) {
					lines = append(lines, strings.TrimSpace(text))
				}
			}
		}
		if len(lines) > 0 {
			pagesRun++
			t.Run(name, func(t *testing.T) { runInOrder(t, lines) })
		}
	}
	if pagesRun == 0 {
		t.Error("no page has a command")
	}
}

func TestDocumentedProgramRuns(t *testing.T) {
	example := regexp.MustCompile("(?s)```go\n(package main\n.*?)```\n\nIt prints:\n\n    ([^\n]+\n)").
		FindStringSubmatch(readDocument(t, "docs/library.md"))
	if example == nil {
		t.Fatal("the library's page has no whole program with its output")
	}
	source := filepath.Join(t.TempDir(), "main.go")
	must(t, os.WriteFile(source, []byte(example[1]), 0o600))
	program := exec.CommandContext(t.Context(), "go", "run", source)
	var messages strings.Builder
	program.Dir, program.Stderr = checkout, &messages
	if output, err := program.Output(); err != nil || string(output) != example[2] {
		t.Errorf("got %q and %v, want %q\n%s", output, err, example[2], &messages)
	}
}

func TestHelpExamplesRun(t *testing.T) {
	var lines []string
	for _, cmd := range commands() {
		for _, example := range cmd.examples {
			_, text, _ := strings.Cut(example, "\n")
			lines = append(lines, text)
		}
	}
	runInOrder(t, lines)
}

func TestSheetInTheHelpSolves(t *testing.T) {
	file := filepath.Join(t.TempDir(), "orders.csv")
	must(t, os.WriteFile(file, []byte(sampleSheet), 0o600))
	// The shelf ends on time, so the table top ends an hour early.
	if got := succeed(t, file); !strings.Contains(got, "Cost      2 EUR\n") {
		t.Errorf("got\n%s", got)
	}
}

func TestEveryFlagIsDocumented(t *testing.T) {
	// These commands have a page of their own, beside the flags that they share with solve.
	ownPage := map[string]string{
		"export": "docs/theory/formulations.md", "crosscheck": "CONTRIBUTING.md", "gen": "CONTRIBUTING.md", "bench": "CONTRIBUTING.md",
	}
	for _, cmd := range commands() {
		name := cmp.Or(ownPage[cmd.name], referencePage)
		page := readDocument(t, referencePage) + readDocument(t, name)
		flags, _ := cmd.flagSet()
		flags.VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile("`--" + flag.Name + "[ `]").MatchString(page) {
				t.Errorf("%s lacks --%s of %s", name, flag.Name, cmd.name)
			}
		})
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	var (
		link        = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
		heading     = regexp.MustCompile(`(?m)^#+ (.+)`)
		punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
	)
	for _, page := range documents(t) {
		for _, parts := range link.FindAllStringSubmatch(readDocument(t, page), -1) {
			target, anchor := path.Join(path.Dir(page), cmp.Or(parts[1], path.Base(page))), parts[2]
			isAnchor := func(title []string) bool {
				return anchor == strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(title[1]), ""), " ", "-")
			}
			if _, err := os.Stat(checkout + target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(readDocument(t, target), -1), isAnchor) {
				t.Errorf("%s links to #%s, which %s lacks", page, anchor, target)
			}
		}
	}
}

func TestDocumentedOptimaAreTheSolversOwn(t *testing.T) {
	const optimaFile = "cmd/cddsolve/testdata/orlib-optima.csv"
	var documented, solved []string
	for _, row := range regexp.MustCompile(`(?m)^\d+,\d+,[\d.]+,(\d+),\d+$`).FindAllStringSubmatch(readDocument(t, optimaFile), -1) {
		documented = append(documented, row[1])
	}
	file := filepath.Join(t.TempDir(), "lists.txt")
	for _, jobs := range []string{"10", "20", "50", "100", "200", "500", "1000"} {
		succeed(t, "gen", "--jobs", jobs, "--output", file)
		results := succeed(t, "--due-factor", "0.2,0.4,0.6,0.8", "--json", file)
		for _, result := range regexp.MustCompile(`"stop_reason":"proved","objective":(\d+)`).FindAllStringSubmatch(results, -1) {
			solved = append(solved, result[1])
		}
	}
	if len(solved) != 280 || !slices.Equal(solved, documented) {
		t.Errorf("the solver proves %v, and %s has %v", solved, optimaFile, documented)
	}
}

func TestExampleChartIsCurrent(t *testing.T) {
	if succeed(t, "--threads", "1", "--gantt", "-", checkout+"examples/jobs.csv") != readDocument(t, "docs/example.svg") {
		t.Errorf("redraw it: %s --threads 1 --gantt docs/example.svg examples/jobs.csv", fromCheckout)
	}
}
