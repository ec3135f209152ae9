package chart

import (
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/generate"
	"github.com/cddsolve/cddsolve/solver"
)

const markupName = `</script><b id="injected">&{{data}}`

// inOrder runs the jobs as listed from start on, and calls that optimal for the first due date only.
func inOrder(t *testing.T, jobs []problem.Job, start problem.Time, dueDates ...problem.Time) List {
	t.Helper()
	order := make([]int, len(jobs))
	for j := range order {
		order[j] = j
	}
	list := List{Title: "<jobs>"}
	for i, due := range dueDates {
		in := problem.Instance{Jobs: jobs, DueDate: due}
		schedule := in.Sequence(order, start)
		cost, err := in.Cost(schedule)
		if err != nil {
			t.Fatal(err)
		}
		result := solver.Result{Status: solver.Optimal, Schedule: schedule, Objective: cost, Bound: cost}
		if i > 0 {
			result.Status, result.Bound = solver.Feasible, cost/2
		}
		list.Results = append(list.Results, Result{Shop: in.Shop(), Result: result})
	}
	return list
}

func threeJobs() []problem.Job {
	return []problem.Job{
		{Name: markupName, Length: 4, Alpha: 2, Beta: 9},
		{Name: "Bell\a", Length: 5, Alpha: 9, Beta: 3},
		{Length: 2, Alpha: 9, Beta: 4},
	}
}

func render(t *testing.T, write func(io.Writer, []List) error, lists ...List) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, lists); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

type picture struct {
	Texts  []string `xml:"text"`
	Groups []group  `xml:"g"`
}

type group struct {
	Class string   `xml:"class,attr"`
	Title string   `xml:"title"`
	Texts []string `xml:"text"`
	Rects []struct {
		Class string  `xml:"class,attr"`
		X     float64 `xml:"x,attr"`
		Y     float64 `xml:"y,attr"`
		Width float64 `xml:"width,attr"`
	} `xml:"rect"`
	Paths []struct {
		Class string `xml:"class,attr"`
		D     string `xml:"d,attr"`
	} `xml:"path"`
}

func parse(t *testing.T, lists ...List) picture {
	t.Helper()
	svg := render(t, WriteSVG, lists...)
	var parsed picture
	if err := xml.Unmarshal(svg, &parsed); err != nil {
		t.Fatal(err)
	}
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) || bytes.Contains(svg, []byte(`="-`)) {
		t.Errorf("a measure is out of range in\n%s", svg)
	}
	return parsed
}

func wantTexts(t *testing.T, got []string, want ...string) {
	t.Helper()
	for _, text := range want {
		if !slices.Contains(got, text) {
			t.Errorf("no %q in %q", text, got)
		}
	}
}

func TestPictureShowsEachJob(t *testing.T) {
	for _, start := range []problem.Time{0, 1 << 61} {
		got := parse(t, inOrder(t, threeJobs(), start, start+6))
		wantTexts(t, got.Texts, "Total cost 33", "Proved optimal", "Early: 1 job, cost 4", "Late: 2 jobs, cost 29")
		if len(got.Groups) != 3 {
			t.Fatalf("got %d jobs", len(got.Groups))
		}
		unit := got.Groups[0].Rects[0].Width / 4
		for i, want := range []struct {
			side, prefix, suffix string
			start                float64
		}{
			{"early", "Job " + markupName, "2 early, cost 4", 0},
			{"late", `Job Bell\a`, "3 late, cost 9", 4},
			{"late", "Job 3", "5 late, cost 20", 9},
		} {
			job := got.Groups[i]
			offset := (job.Rects[0].X-got.Groups[0].Rects[0].X)/unit - want.start
			if job.Rects[0].Class != want.side || !(offset*offset < 1e-4) ||
				!strings.HasPrefix(job.Title, want.prefix) || !strings.HasSuffix(job.Title, want.suffix) {
				t.Errorf("from %d, job %d: got %+v, want %+v", start, i, job, want)
			}
		}
	}
}

func TestPicturePlotsSeveralDueDates(t *testing.T) {
	got := parse(t, inOrder(t, threeJobs(), 0, 6, 4))
	wantTexts(t, got.Texts, "Cost against due date", "Due date 6", "Due date 4", "Not proved: bound 21, gap 51.16%")
	if first := got.Groups[0]; first.Class != "point" || !strings.HasPrefix(first.Title, "Due date 4: cost 43") {
		t.Errorf("the curve begins with %+v", first)
	}
}

func TestPictureOfEdgeCases(t *testing.T) {
	wantTexts(t, parse(t, inOrder(t, nil, 0, 0)).Texts, "Total cost 0", "<jobs> · 0 jobs · due date 0")
	wantTexts(t, parse(t, inOrder(t, make([]problem.Job, 50), 3, 3)).Texts, "On time: 50 jobs")
	wantTexts(t, parse(t, inOrder(t, threeJobs(), 0, make([]problem.Time, maxPanels+1)...)).Texts,
		"These are the first 50 of 51 schedules. An HTML chart holds them all.")
}

func TestLargeChartsStaySmall(t *testing.T) {
	list := inOrder(t, generate.ORLibrary(100_000, 1), 0, 400_000)
	wantTexts(t, parse(t, list).Texts, "Highest job cost")
	if svg, page := len(render(t, WriteSVG, list)), len(render(t, WriteHTML, list)); svg > 20<<10 || page > 2<<20 {
		t.Errorf("the picture has %d bytes and the page %d", svg, page)
	}
}
