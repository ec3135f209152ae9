package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/chart"
	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/solver"
)

// maxDrawnJobs is the longest plan that the viewer takes in without holding up the page, and mostListed the longest list
// of late orders or of changes.
const maxDrawnJobs, mostListed = 100_000, 200

// report is what the page shows of a plan.
type report struct {
	State    string   `json:"state"` // solving, proved, unproved or planless
	Head     string   `json:"head"`
	Badge    string   `json:"badge"`
	More     string   `json:"more"`
	Seconds  float64  `json:"seconds"` // that the solver took
	Again    bool     `json:"again"`   // a further search might gain
	Warnings []string `json:"warnings,omitempty"`
	Details  *details `json:"details,omitempty"` // none if they are as in the last report
	Points   int      `json:"points"`            // how many other due dates the curve has
	Priced   int      `json:"priced"`            // and how many of those are solved
}

type details struct {
	Chart    json.RawMessage `json:"chart,omitempty"` // none if the plan is too long, or there is none
	TooLong  bool            `json:"tooLong"`
	Orders   []string        `json:"orders,omitempty"` // of each job
	Pinned   []int           `json:"pinned,omitempty"` // the jobs whose pin can be taken back
	Conflict *listing        `json:"conflict,omitempty"`
	Late     *listing        `json:"late,omitempty"`
	Changes  *listing        `json:"changes,omitempty"`
}

// listing is a table whose rows are about jobs.
type listing struct {
	Title    string   `json:"title"`
	Remark   string   `json:"remark"`
	Headings []string `json:"headings,omitempty"`
	Rows     []listed `json:"rows,omitempty"`
}

type listed struct {
	Job   int      `json:"job"` // or -1
	Cells []string `json:"cells"`
}

// shown is the last plan that was on show.
type shown struct {
	key    string
	solved flow.Solved
	ended  bool
	// earlier is the one before it, for an earlier state of the same table, with its key.
	earlier    *flow.Solved
	earlierKey string
}

// earlierThan returns the plan from which the search for the present project starts, and with which it is compared.
func (d *desk) earlierThan(w *work) (*flow.Solved, string) {
	last, own := d.shown, d.now().jobs().Plan
	switch {
	case last == nil || own == nil || own.Key != last.key && own.Key != last.earlierKey:
		return nil, ""
	case last.key == w.key, last.solved.Planless(), !last.ended && last.earlier != nil:
		return last.earlier, last.earlierKey
	}
	return &last.solved, last.key
}

// show words a plan, and fills in its Price and its Curve.
func (d *desk) show(w *work, p *plan, detailed bool) (report, error) {
	s, err := w.solved(p)
	if err != nil {
		return report{}, err
	}
	earlier, earlierKey := d.earlierThan(w)
	if earlierKey == w.key {
		earlier = nil
	}
	d.shown = &shown{w.key, s, p.End != searching, earlier, earlierKey}
	if s.Previous == nil && earlier != nil && len(s.Jobs) <= maxDrawnJobs && detailed {
		s.Previous = recall(*earlier, s.Task)
	}
	list := &flow.ChartLists([]flow.Solved{s})[0]
	units := list.Results[0].Units
	r := word(s, p, units)
	if !s.Planless() {
		p.Price = &price{units.Amount(s.Objective).String(), units.Currency}
		if p.End != searching && p.Curve == nil {
			p.Curve = promises(s)
		}
	}
	for _, point := range p.Curve {
		if r.Points++; point.Standing != nil {
			r.Priced++
		}
	}
	if !detailed {
		return r, nil
	}
	r.Details = d.details(s, p.End != searching)
	if !r.Details.TooLong && len(s.Shown().Schedule) > 0 {
		r.Details.Chart, err = chart.Data(list, 0)
	}
	return r, err
}

func (d *desk) details(s flow.Solved, ended bool) *details {
	all := &details{TooLong: len(s.Jobs) > maxDrawnJobs}
	if all.TooLong {
		return all
	}
	pins := d.now().jobs().values("pin")
	for j, handle := range s.Handles() {
		if all.Orders = append(all.Orders, s.OrderOf(j)); slices.ContainsFunc(pins, places(handle)) {
			all.Pinned = append(all.Pinned, j)
		}
	}
	if !ended {
		return all
	}
	if s.Conflict != nil {
		all.Conflict = conflictOf(s)
	}
	if late, count := s.LateOrders(mostListed); count > 0 {
		all.Late = &listing{Title: termtext.Count(count, "late order"), Headings: []string{"Order", "Late by", "Cost", "Why"}}
		if count > len(late) {
			all.Late.Remark = fmt.Sprintf("These %d cost the most.", len(late))
		}
		for _, order := range late {
			all.Late.Rows = append(all.Late.Rows, listed{order.Job, []string{order.Name, s.Duration(order.Late), s.Price(order.Cost), sentence(order.Why)}})
		}
	}
	if changes := s.Changes(); changes != nil {
		all.Changes = &listing{Title: "What your last change moved", Remark: sentence(s.ChangeCounts(changes)) + ".", Headings: []string{"Job", "Was", "Now", "Change"}}
		if previous := d.files[d.now().jobs().Previous]; previous != nil {
			all.Changes.Title = "What has changed since " + previous.name
		}
		for _, c := range s.ChangesInWords(changes, mostListed) {
			if c.Job < 0 && slices.Contains(d.current().reading.Finished(), c.Name) {
				c.Remark = "done or cancelled"
			}
			all.Changes.Rows = append(all.Changes.Rows, listed{c.Job, []string{c.Name, c.Was, c.Now, c.Remark}})
		}
	}
	return all
}

func conflictOf(s flow.Solved) *listing {
	list := &listing{
		Title: "What rules out a plan", Headings: []string{"Job", "Fixed start", "Hard deadline"},
		Remark: s.ConflictText() + " Ease one of these, or give their machines more time.",
	}
	for _, j := range s.Conflict.Jobs[:min(len(s.Conflict.Jobs), mostListed)] {
		cells := []string{s.Label(j), "", ""}
		if pin, pinned := s.Factory.Pin(j); pinned {
			cells[1] = s.StartAt(pin)
		}
		if deadline, has := s.Factory.Deadline(j); has {
			cells[2] = s.EndAt(deadline)
		}
		list.Rows = append(list.Rows, listed{j, cells})
	}
	return list
}

func word(s flow.Solved, p *plan, units chart.Units) report {
	r := report{State: "unproved", Badge: "Not proved", Seconds: s.Elapsed.Seconds(), Warnings: p.Standing.Warnings, Again: true}
	if s.Planless() {
		return wordNoPlan(r, s, p)
	}
	r.Head = "Total cost " + units.Cost(s.Objective, s.Bound)
	gap := fmt.Sprintf("No plan costs less than %s, so the gap is %s.", units.Cost(s.Bound, s.Objective), termtext.Percent(s.Gap()))
	if s.Bound == 0 && s.Objective > 0 {
		gap = "There is no bound yet on how cheap a plan can be, so the gap is 100%."
	}
	switch {
	case p.End == searching:
		r.State, r.Badge, r.Again = "solving", "Best so far", false
		r.More = fmt.Sprintf("%s Searching for %.0f s.", gap, r.Seconds)
	case s.Status == solver.Optimal:
		r.State, r.Badge, r.More, r.Again = "proved", "Proved optimal", "No plan is cheaper.", false
	default:
		r.More = whyEnded(p, s.StopReason) + " This is the best plan that it found. " + gap
	}
	r.More = strings.TrimSpace(p.Before.against(units.Amount(s.Objective), units) + " " + r.More)
	return r
}

func wordNoPlan(r report, s flow.Solved, p *plan) report {
	r.State, r.Head, r.Badge, r.More = "planless", "No plan was found", "Unknown", whyEnded(p, s.StopReason)
	switch {
	case p.End == searching:
		return report{State: "solving", Head: "Looking for a plan…"}
	case s.Status == solver.Infeasible:
		r.Head, r.Badge, r.More, r.Again = "No plan exists", "Infeasible", s.ConflictText(), false
	}
	if s.Overrun > 0 {
		r.More += fmt.Sprintf(" The nearest plan is shown, which misses %s by %s in all.", s.Limits(), s.Span(s.Overrun))
	}
	return r
}

func whyEnded(p *plan, reason solver.StopReason) string {
	return cmp.Or(map[ending]string{
		stopped:     "You stopped the search.",
		reloaded:    "The page was closed during the search.",
		outOfMemory: "The search ran out of memory.",
		crashed:     "The search broke off (" + p.Cause + ").",
	}[p.End], map[solver.StopReason]string{
		solver.GaveUp:    "A proof would take more memory than the page has, or another method.",
		solver.TimeLimit: "The search reached its time limit.",
	}[reason], "The search ended early ("+flow.StopCause(reason)+").")
}

// against says how a cost differs from this one, which may be nil.
func (p *price) against(now *big.Rat, units chart.Units) string {
	if p == nil || p.Currency != units.Currency {
		return ""
	}
	before, valid := new(big.Rat).SetString(p.Amount)
	if !valid {
		return ""
	}
	difference := new(big.Rat).Sub(now, before)
	direction := map[int]string{-1: "less", 1: "more"}[difference.Sign()]
	if direction == "" {
		return "The same cost as before."
	}
	return fmt.Sprintf("%s %s than before (%s).", units.Price(difference.Abs(difference)), direction, units.Price(before))
}
