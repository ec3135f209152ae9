package chart

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

// Data returns one result of a list as the JSON that the viewer's show takes.
func Data(list *List, index int) (json.RawMessage, error) {
	return json.Marshal(newPlanData(newView(list, index)))
}

// planData is a view as the viewer reads it. Numbers that can pass 2^53 are text, for BigInt.
type planData struct {
	Proved   bool          `json:"proved"`
	Title    string        `json:"title"`
	Headline string        `json:"headline"`
	Subtitle string        `json:"subtitle"`
	Verdict  string        `json:"verdict"`
	Load     Load          `json:"load"`
	Legend   []legendEntry `json:"legend"`
	// Explanation says why there is no plan.
	Explanation string `json:"explanation,omitempty"`

	Units    unitsData    `json:"units"`
	From     problem.Time `json:"from,string"`
	To       problem.Time `json:"to,string"`
	Calendar calendar     `json:"calendar,omitempty"`
	Due      *stretchData `json:"due,omitempty"` // if common

	Jobs  *jobsData  `json:"jobs,omitempty"` // a page leaves it out where the result before has the same
	Lanes []laneData `json:"lanes"`
	// Pauses are those of all machines: each one's beginning and end, between commas.
	Pauses string `json:"pauses,omitempty"`
}

type unitsData struct {
	PerTime   string       `json:"perTime"`
	PerWeight string       `json:"perWeight"`
	EarlyRate rateData     `json:"earlyRate"`
	LateRate  rateData     `json:"lateRate"`
	RoundTime problem.Time `json:"roundTime,string"`
	RoundCost problem.Cost `json:"roundCost,string"`
	Time      string       `json:"time"`
	Caption   string       `json:"caption"`
	Before    string       `json:"before"`
	After     string       `json:"after"`
	Grouped   bool         `json:"grouped"`
	Dated     bool         `json:"dated"`
}

// rateData says that a weight times Times, and divided by Over, is the penalty for each Per.
type rateData struct {
	Per   string `json:"per"`
	Times string `json:"times"`
	Over  string `json:"over"`
}

func (u Units) rateData(rate Rate) rateData {
	if rate.Length == nil {
		rate = Rate{u.Time, big.NewRat(1, 1)}
	}
	factor := new(big.Rat).Quo(rate.Length, new(big.Rat).SetInt(u.perWeight()))
	return rateData{termtext.Safe(rate.Per), factor.Num().String(), factor.Denom().String()}
}

type stretchData struct {
	From problem.Time `json:"from,string"`
	To   problem.Time `json:"to,string"`
	Text string       `json:"text,omitempty"`
}

// jobsData has a column for each property: numbers between commas, and texts between line breaks. A column that says
// nothing is empty.
type jobsData struct {
	Names    string `json:"names"`
	Lengths  string `json:"lengths"` // on the machine that runs the job
	Alphas   string `json:"alphas"`
	Betas    string `json:"betas"`
	Releases string `json:"releases"`
	DueFrom  string `json:"dueFrom"`
	DueTo    string `json:"dueTo"`
	// With a clock, these times come as text.
	StartTexts   string `json:"startTexts"`
	EndTexts     string `json:"endTexts"`
	DueTexts     string `json:"dueTexts"`
	ReleaseTexts string `json:"releaseTexts"`

	// These have a line for each job, with words or numbers between spaces.
	Barred    string `json:"barred"` // the machines that cannot run it
	Flags     string `json:"flags"`
	MovedFrom string `json:"movedFrom"` // the machine and the start
	FlagTexts string `json:"flagTexts"`

	Particulars []particularData `json:"particulars,omitempty"`
	Rules       rulesData        `json:"rules,omitzero"`
}

type particularData struct {
	Heading string `json:"heading"`
	Cells   string `json:"cells"`
}

type laneData struct {
	Name  string `json:"name"`
	Order string `json:"order"`
	// Idle holds the time from the end of the job before, or from 0, to each job's start. It is nearly all zeros.
	Idle   string        `json:"idle"`
	Breaks []stretchData `json:"breaks,omitempty"`
	Pauses string        `json:"pauses,omitempty"` // its own
}

func newPlanData(v *view) planData {
	u := v.Units
	data := planData{
		Title: v.title, Load: v.Load, Proved: v.proved(), Headline: v.headline(), Subtitle: v.subtitle(), Verdict: v.verdict(), Legend: v.legend(),
		From: v.from, To: v.to, Calendar: v.calendar, Jobs: newJobsData(v), Explanation: v.explanation(), Pauses: v.pausesData(problem.AllMachines),
		Units: unitsData{
			PerTime: u.perTime().String(), PerWeight: u.perWeight().String(), RoundTime: u.roundTime(), RoundCost: u.roundCost(),
			EarlyRate: u.rateData(u.EarlyRate), LateRate: u.rateData(u.LateRate),
			Time: termtext.Safe(u.Time), Caption: u.axisCaption(), Grouped: u.grouped(), Dated: u.Clock != nil && u.Clock.Dated(),
		},
	}
	data.Units.Before, data.Units.After = u.money()
	if v.common {
		data.Due = &stretchData{v.due.From, v.due.To, v.dueText()}
	}
	for m, jobs := range v.lanes() {
		lane := laneData{
			Name: v.machineName(problem.Machine(m)), Pauses: v.pausesData(problem.Machine(m)),
			Order: joinNumbers(len(jobs), func(k int) int { return jobs[k].Job }),
			Idle: joinNumbers(len(jobs), func(k int) problem.Time {
				if k == 0 {
					return jobs[0].Start
				}
				return jobs[k].Start - jobs[k-1].End
			}),
		}
		for _, b := range v.Shop.Breaks {
			if b.Stops(problem.Machine(m)) && v.shows(b) {
				lane.Breaks = append(lane.Breaks, stretchData{From: b.From, To: b.To})
			}
		}
		data.Lanes = append(data.Lanes, lane)
	}
	return data
}

func newJobsData(v *view) *jobsData {
	shop, u, n := v.Shop, v.Units, len(v.Shop.Jobs)
	byJob := make([]placed, n)
	named, released := false, false
	for _, job := range v.jobs {
		byJob[job.Job] = job
		named, released = named || shop.Jobs[job.Job].Name != "", released || shop.Release(job.Job) != 0
	}
	texts := func(wanted bool, text func(j int) string) string {
		if !wanted {
			return ""
		}
		return joinTexts(n, text)
	}
	clock := u.Clock != nil
	data := &jobsData{
		Names:        texts(named, func(j int) string { return termtext.Safe(shop.Jobs[j].Name) }),
		Lengths:      joinNumbers(n, func(j int) problem.Time { return byJob[j].End - byJob[j].Start }),
		Alphas:       joinNumbers(n, func(j int) problem.Weight { return shop.Jobs[j].Alpha }),
		Betas:        joinNumbers(n, func(j int) problem.Weight { return shop.Jobs[j].Beta }),
		StartTexts:   texts(clock, func(j int) string { return u.start(byJob[j].Start) }),
		EndTexts:     texts(clock, func(j int) string { return u.end(byJob[j].End) }),
		DueTexts:     texts(clock && !v.common, func(j int) string { return u.window(shop.DueOf(j)) }),
		ReleaseTexts: texts(clock && released, func(j int) string { return u.start(shop.Release(j)) }),
	}
	for _, own := range v.Particulars {
		data.Particulars = append(data.Particulars, particularData{termtext.Safe(own.Heading), joinTexts(n, func(j int) string { return termtext.Safe(own.Cells[j]) })})
	}
	data.Barred = sparse(texts(shop.MachineCount() > 1, func(j int) (text string) {
		for m := range problem.Machine(shop.MachineCount()) {
			if shop.Length(j, m) == problem.Barred {
				text += strconv.Itoa(int(m)) + " "
			}
		}
		return text
	}))
	data.Flags = texts(len(v.flagged) > 0, func(j int) (text string) {
		for _, f := range flags {
			if v.flagged[f][j] {
				text += string(f) + " "
			}
		}
		return text
	})
	data.FlagTexts = texts(len(v.flagged) > 0, func(j int) string { return strings.Join(v.flagTexts(byJob[j]), ", ") })
	data.MovedFrom = texts(len(v.movedFrom) > 0, func(j int) string {
		if from, ok := v.movedFrom[j]; ok && from.Machine != problem.AllMachines {
			return fmt.Sprintf("%d %d", from.Machine, from.Start)
		}
		return ""
	})
	if v.Factory != nil && len(v.jobs) > 0 {
		data.Rules = newRulesData(v)
	}
	if released {
		data.Releases = joinNumbers(n, shop.Release)
	}
	if !v.common {
		data.DueFrom = joinNumbers(n, func(j int) problem.Time { return shop.DueOf(j).From })
		data.DueTo = joinNumbers(n, func(j int) problem.Time { return shop.DueOf(j).To })
	}
	return data
}

func joinTexts(count int, text func(int) string) string {
	column := make([]string, count)
	for i := range column {
		column[i] = text(i)
	}
	return strings.Join(column, "\n")
}

// sparse empties a column of texts in which no job has any.
func sparse(column string) string {
	if strings.Trim(column, "\n") == "" {
		return ""
	}
	return column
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
