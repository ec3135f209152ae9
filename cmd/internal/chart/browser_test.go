package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math/big"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

// orderBook has jobs of 20 or 40 minutes on two machines. The fifth of its own columns numbers the orders downwards.
func orderBook(count int) List {
	shop := &problem.Shop{Machines: 2, MachineNames: []string{"Lathe", "Mill"}}
	result := Result{Shop: shop, Result: solver.Result{Status: solver.Feasible}, Units: Units{
		PerTime: 3, PerWeight: 8, Time: "h", Currency: "EUR", Clock: eightToFour{}, EarlyRate: Rate{"d", big.NewRat(8, 1)},
	}}
	for _, heading := range []string{"Customer", "Remark", "Part", "Quantity", "Order"} {
		result.Particulars = append(result.Particulars, Particular{Heading: heading})
	}
	var ends [2]problem.Time
	for j := range count {
		m, length := j%2, problem.Time(1+j/2%2)
		shop.Jobs = append(shop.Jobs, problem.Job{Name: fmt.Sprintf("WO-%d", 70001+j), Length: length, Alpha: 1, Beta: 8})
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(problem.Time(j)))})
		result.Schedule, result.Machines = append(result.Schedule, problem.Slot{Job: j, Start: ends[m]}), append(result.Machines, problem.Machine(m))
		ends[m] += length
		for i, cell := range []string{"Müller & Söhne Maschinenbau", "Check the surface before it is packed", "Bracket", strconv.Itoa(12 + j%50), strconv.Itoa(count - j)} {
			result.Particulars[i].Cells = append(result.Particulars[i].Cells, cell)
		}
	}
	return List{Title: "book.csv", Results: []Result{result}}
}

// replanned is the workshop after a change: Axle has moved, Rotor is new and Lever is frozen.
func replanned(t *testing.T) List {
	t.Helper()
	list := workshop(t)
	r := &list.Results[0]
	r.Frozen, r.Changes = []int{0}, &format.Changes{New: []int{3}, Moved: []format.Move{{Job: 1, From: problem.Placement{Machine: 1, Start: 6}}}}
	r.Load = Load{Days: []string{"Mon", "Tue"}, Shares: [][]Share{{{"60%", 0.6}, {"50%", 0.5}, {"100%", 1}}, {{"71%", 0.71}, {"100%", 1}, {"0%", 0}}}}
	return list
}

// saved writes a page, and returns its address.
func saved(t *testing.T, page []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// program returns the path of the first of some programs that is on PATH.
func program(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("%s is not on PATH", names[0])
	return ""
}

func output(t *testing.T, path string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), path, args...)
	var messages bytes.Buffer
	command.Stderr = &messages
	text, err := command.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, messages.String())
	}
	return string(text)
}

func chromium(t *testing.T, args ...string) string {
	t.Helper()
	args = append(args, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--window-size=1280,900", "--user-data-dir="+t.TempDir())
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	return output(t, program(t, "chromium"), args...)
}

// firefox loads a page, and returns what that passes to dump.
func firefox(t *testing.T, address string) string {
	t.Helper()
	profile := t.TempDir()
	// Without a connection, Firefox does not call its makers.
	const settings = `user_pref("browser.dom.window.dump.enabled", true); user_pref("network.dns.disabled", true);`
	if err := os.WriteFile(filepath.Join(profile, "user.js"), []byte(settings), 0o600); err != nil {
		t.Fatal(err)
	}
	return output(t, program(t, "firefox-esr", "firefox"), "--headless", "--no-remote", "--profile", profile, "--window-size=1280,900",
		"--screenshot", filepath.Join(profile, "end.png"), address)
}

func TestViewerInBrowsers(t *testing.T) {
	const far = 1 << 61
	small := inOrder(t, threeJobs(), far, far+6, far+4)
	for i := range small.Results {
		small.Results[i].Units = Units{PerTime: 10, PerWeight: 100}
	}
	impossible := paintShop(t, 10)
	impossible.Results[0].Factory.Culprits = []int{1}
	page := render(t, WriteHTML, small,
		inOrder(t, generate.ORLibrary(1000, 1), 0, 4000),
		inOrder(t, generate.ORLibrary(100_000, 1), 0, 400_000),
		inOrder(t, nil, 0, 0),
		workshop(t),
		inOrder(t, generate.ORLibrary(30, 1), 0, 100, 101, 102, 110, 120, 150, 151, 200, 250, 300, 400, 1000),
		paintShop(t, 20), impossible, orderBook(300), replanned(t))
	visit, err := os.ReadFile("testdata/visit.js")
	if err != nil {
		t.Fatal(err)
	}
	address := saved(t, slices.Concat(page, []byte(`<script type="module">`), visit, []byte("</script>")))
	check := func(t *testing.T, outcome string) {
		if !strings.HasPrefix(outcome, "every expectation held") {
			t.Errorf("%.3000s", outcome)
		}
	}
	t.Run("Chromium", func(t *testing.T) {
		_, body, _ := strings.Cut(chromium(t, "--dump-dom", address), "<body>")
		check(t, body)
	})
	t.Run("Firefox", func(t *testing.T) {
		_, outcome, _ := strings.Cut(firefox(t, address), "outcome: ")
		check(t, outcome)
	})
}

func TestPrintIsReadable(t *testing.T) {
	const jobs = 60
	pdftohtml, file := program(t, "pdftohtml"), filepath.Join(t.TempDir(), "plan.pdf")
	chromium(t, "--print-to-pdf="+file, "--no-pdf-header-footer", saved(t, render(t, WriteHTML, orderBook(jobs))))
	var printed struct {
		Pages []struct {
			Fonts []struct {
				Thirds int `xml:"size,attr"` // of a point
			} `xml:"fontspec"`
			Texts []struct {
				Markup string `xml:",innerxml"`
			} `xml:"text"`
		} `xml:"page"`
	}
	if err := xml.Unmarshal([]byte(output(t, pdftohtml, "-xml", "-zoom", "3", "-i", "-stdout", file)), &printed); err != nil {
		t.Fatal(err)
	}
	var chart string
	lists := map[string][]string{}
	for _, page := range printed.Pages {
		var text string
		for _, piece := range page.Texts {
			text += piece.Markup + "\n"
		}
		for _, font := range page.Fonts {
			if font.Thirds < 30 {
				t.Errorf("some text has %.1f pt", float64(font.Thirds)/3)
			}
		}
		if !strings.Contains(text, "Quantity") {
			chart += text
			continue
		}
		lathe, mill := strings.Contains(text, "Lathe"), strings.Contains(text, "Mill")
		if lathe == mill || !strings.Contains(text, "Bracket") {
			t.Errorf("a page of a list has no title, two titles or no part:\n%s", text)
		}
		machine := map[bool]string{true: "Lathe", false: "Mill"}[lathe]
		lists[machine] = append(lists[machine], text)
	}
	for j := range jobs {
		name, list := fmt.Sprintf("WO-%d", 70001+j), lists[[...]string{"Lathe", "Mill"}[j%2]]
		if len(list) < 2 || strings.Count(strings.Join(list, ""), name) != 1 || !strings.Contains(chart, name) {
			t.Errorf("%s is missing from the chart, or from the %d pages of its machine", name, len(list))
		}
	}
}
