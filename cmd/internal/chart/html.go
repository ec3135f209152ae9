package chart

import (
	_ "embed" // for the page's parts
	"encoding/json"
	"html"
	"io"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

var (
	//go:embed page.html
	pageLayout string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// pageList is a List as the page's script reads it. Numbers that can pass 2^53 are text, for BigInt.
type pageList struct {
	Title        string       `json:"title"`
	TimePlaces   uint8        `json:"timePlaces"`
	WeightPlaces uint8        `json:"weightPlaces"`
	Names        []string     `json:"names,omitempty"`
	Lengths      string       `json:"lengths"`
	Alphas       string       `json:"alphas"`
	Betas        string       `json:"betas"`
	Curve        string       `json:"curve,omitempty"`
	Results      []pageResult `json:"results"`
}

type pageResult struct {
	DueDate  problem.Time  `json:"dueDate,string"`
	From     problem.Time  `json:"from,string"`
	To       problem.Time  `json:"to,string"`
	Proved   bool          `json:"proved"`
	Headline string        `json:"headline"`
	Subtitle string        `json:"subtitle"`
	Verdict  string        `json:"verdict"`
	Legend   []legendEntry `json:"legend"`
	Order    string        `json:"order"`
	// Idle holds the time from the end of the job before, or from 0, to each job's start. It is nearly all zeros.
	Idle string `json:"idle"`
}

// WriteHTML writes a page that needs no other file. It zooms, shows a job's details, and plots the cost against the
// due date for a list that has several. Without scripts it shows the first schedule as a picture.
func WriteHTML(w io.Writer, lists []List) error {
	pages := make([]pageList, len(lists))
	for i := range lists {
		pages[i] = newPageList(&lists[i])
	}
	// Marshal writes < as \u003c, so no name can end the script element.
	data, err := json.Marshal(pages)
	if err != nil {
		return err
	}
	var title, still string
	if len(lists) > 0 {
		var body canvas
		height := drawPanel(&body, newView(&lists[0], lists[0].Results[0]), 0, 0)
		title, still = pages[0].Title, frame(&body, height, "Schedule", "")
	}
	// One pass, so that a name which looks like a placeholder stays a name. html/template would do the same, but it
	// turns off the linker's removal of unused methods.
	_, err = strings.NewReplacer(
		"{{title}}", html.EscapeString(title),
		"{{style}}", chartStyle+pageStyle,
		"{{still}}", still,
		"{{data}}", string(data),
		"{{script}}", pageScript,
	).WriteString(w, pageLayout)
	return err
}

func newPageList(list *List) pageList {
	jobs := list.Jobs
	page := pageList{
		Title:        termtext.Safe(list.Title),
		TimePlaces:   list.Scale.TimePlaces,
		WeightPlaces: list.Scale.WeightPlaces,
		Lengths:      joinNumbers(len(jobs), func(j int) problem.Time { return jobs[j].Length }),
		Alphas:       joinNumbers(len(jobs), func(j int) problem.Weight { return jobs[j].Alpha }),
		Betas:        joinNumbers(len(jobs), func(j int) problem.Weight { return jobs[j].Beta }),
	}
	for j := range jobs {
		if jobs[j].Name == "" {
			continue
		}
		if page.Names == nil {
			page.Names = make([]string, len(jobs))
		}
		page.Names[j] = termtext.Safe(jobs[j].Name)
	}
	if list.hasSeveralDueDates() {
		var body canvas
		height := drawCurve(&body, list, 0)
		page.Curve = frame(&body, height, "Cost against due date", "")
	}
	for _, result := range list.Results {
		page.Results = append(page.Results, newPageResult(newView(list, result)))
	}
	return page
}

func newPageResult(v *view) pageResult {
	slots := v.Schedule
	page := pageResult{
		DueDate: v.DueDate, Proved: v.proved(),
		Headline: v.headline(), Subtitle: v.subtitle(), Verdict: v.verdict(), Legend: v.legend(),
		Order: joinNumbers(len(slots), func(k int) int { return slots[k].Job }),
		Idle: joinNumbers(len(slots), func(k int) problem.Time {
			if k == 0 {
				return slots[0].Start
			}
			return slots[k].Start - v.instance.Outcome(slots[k-1]).End
		}),
	}
	page.From, page.To = v.span()
	return page
}

func joinNumbers[T ~int | ~int64](count int, number func(int) T) string {
	var text []byte
	for i := range count {
		if i > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(number(i)), 10)
	}
	return string(text)
}
