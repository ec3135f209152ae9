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
	for _, name := range []string{"README.md", referencePage, "docs/certificates.md", "docs/formulations.md"} {
		t.Run(name, func(t *testing.T) {
			var lines []string
			for _, block := range blocks.FindAllStringSubmatch(readDocument(t, name), -1) {
				for text := range strings.Lines(strings.ReplaceAll(block[1], "\\\n", "")) {
					if strings.HasPrefix(text, "cddsolve ") || strings.HasPrefix(text, fromCheckout) {
						lines = append(lines, strings.TrimSpace(text))
					}
				}
			}
			runInOrder(t, lines)
		})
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
	page := readDocument(t, referencePage)
	for _, cmd := range commands() {
		flags, _ := cmd.flagSet()
		flags.VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile("`--" + flag.Name + "[ `]").MatchString(page) {
				t.Errorf("%s lacks --%s of %s", referencePage, flag.Name, cmd.name)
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
	pages, err := fs.Glob(os.DirFS(checkout), "docs/*.md")
	must(t, err)
	for _, page := range append(pages, "README.md") {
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
	_, table, _ := strings.Cut(readDocument(t, "docs/performance.md"), "## The 280 optima")
	var documented, solved []string
	for _, cell := range regexp.MustCompile(`(\d+) \(`).FindAllStringSubmatch(table, -1) {
		documented = append(documented, cell[1])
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
		t.Errorf("the solver proves %v, and the page has %v", solved, documented)
	}
}

func TestExampleChartIsCurrent(t *testing.T) {
	if succeed(t, "--threads", "1", "--gantt", "-", checkout+"examples/jobs.csv") != readDocument(t, "docs/example.svg") {
		t.Errorf("redraw it: %s --threads 1 --gantt docs/example.svg examples/jobs.csv", fromCheckout)
	}
}
