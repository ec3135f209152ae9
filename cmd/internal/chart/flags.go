package chart

import (
	"slices"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// flag is something to know of a job beside its timing, and is drawn as a line along its bar. Its values are also class
// names in the style sheet and the viewer.
type flag string

const (
	moved   flag = "moved" // since the previous plan, like added
	added   flag = "added"
	frozen  flag = "frozen"
	culprit flag = "culprit" // its deadline or pin is part of the conflict
)

var flags = [...]flag{moved, added, frozen, culprit}

// edge returns the level of the flag's line, for a bar.
func (f flag) edge(top, height float64) float64 {
	if f == moved || f == added {
		return top - 2.5
	}
	return top + height + 2.5
}

// flagJobs fills v.flagged and v.movedFrom.
func (v *view) flagJobs() {
	v.flagged, v.movedFrom = map[flag]map[int]bool{}, map[int]problem.Placement{}
	set := func(f flag, jobs ...int) {
		for _, j := range jobs {
			if v.flagged[f] == nil {
				v.flagged[f] = map[int]bool{}
			}
			v.flagged[f][j] = true
		}
	}
	set(frozen, v.Frozen...)
	if v.Factory != nil {
		set(culprit, v.Factory.Culprits...)
	}
	if v.Changes != nil {
		set(added, v.Changes.New...)
		for _, move := range v.Changes.Moved {
			set(moved, move.Job)
			v.movedFrom[move.Job] = move.From
		}
	}
}

func (v *view) flagEntries() (entries []legendEntry) {
	for i, caption := range [len(flags)]string{"Moved", "New", "Frozen", "In the conflict"} {
		count := len(v.flagged[flags[i]])
		if count == 0 {
			continue
		}
		text := caption + ": " + termtext.Count(count, "job")
		if flags[i] == moved && v.moveCost() > 0 {
			text += ", cost " + v.Units.shortCost(v.moveCost())
		}
		entries = append(entries, legendEntry{Class: string(flags[i]), Shape: "m-7 0h14", Text: text})
	}
	return entries
}

func (v *view) moveCost() problem.Cost {
	if v.Factory == nil || v.Factory.Account == nil {
		return 0
	}
	return v.Factory.Account.Costs.Moves
}

// flagTexts puts a job's flags into words.
func (v *view) flagTexts(job placed) (texts []string) {
	if from, ok := v.movedFrom[job.Job]; ok {
		text := "moved from"
		if from.Machine == problem.AllMachines {
			text += " a machine that is gone"
		} else {
			if from.Machine != job.machine {
				text += " " + v.machineName(from.Machine) + ","
			}
			text += " " + v.Units.start(from.Start)
		}
		texts = append(texts, text)
	}
	for i, text := range [len(flags)]string{"", "new", "frozen", "in the conflict"} {
		if text != "" && v.flagged[flags[i]][job.Job] {
			texts = append(texts, text)
		}
	}
	return texts
}

// drawFlags draws those of some jobs that lie side by side, with at most one piece for each pixel.
func (p plot) drawFlags(jobs []placed, top, height float64) {
	for _, f := range flags {
		has := func(job placed) bool { return p.flagged[f][job.Job] }
		if len(p.flagged[f]) == 0 || !slices.ContainsFunc(jobs, has) {
			continue
		}
		p.printf("<path class=%q d=\"", f)
		last := 0.0
		for _, job := range jobs {
			if left := p.x(job.Start); has(job) && p.x(job.End)-last >= 1 {
				last = max(p.x(job.End)-1, left+narrowestBar)
				p.printf("M%.1f %.1fH%.1f", left, f.edge(top, height), last)
			}
		}
		p.WriteString("\"/>\n")
	}
}
