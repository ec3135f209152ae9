package claim

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file recognises and binds the columns of deadlines, pins, groups and families.

// rule recognises the headings of a factory's rules that are made of several words.
func (h *phrase) rule() schema.Role {
	all := phrase{words: h.all}
	switch percent := h.unit.Other == "%" || strings.Contains(h.text, "%") || all.has(vocab.Percent); {
	case hasPrice(h.words) || h.unit.IsRate():
	case h.hasStem(vocab.SuccessorStems):
		return schema.Before
	case h.hasStem(vocab.PredecessorStems) && !h.unit.IsLength():
		return schema.After
	case (hasStem(h.words, vocab.LateStems) || h.has(vocab.Late)) && h.has(vocab.Negation+vocab.May) && h.unit == quantity.Unit{} && !h.has(vocab.Length+" of "):
		return schema.HardDeadline
	case all.has(vocab.Pinned) && h.has(vocab.Starting):
		return schema.FixedStart
	case all.has(vocab.Hard+"type ") && h.has(vocab.Deadline) && !h.has(vocab.Starting+vocab.Order+vocab.Release) && (all.has(vocab.Hard) || h.has(vocab.Due)):
		return schema.HardDeadline
	case percent && (h.has(vocab.Made+"completion ") || lookUp(h.words).Role == schema.PercentDone):
		return schema.PercentDone
	case h.has(vocab.Made) && (h.has(vocab.Quantity+"pcs pieces units cantidad quantite qte quantita quantidade aantal stuck ") || h.unit.Pieces):
		return schema.QuantityDone
	case h.has(" priority prio prioritat priorite prioridad ") && !h.has(vocab.Identifier+"rule date "):
		return schema.Priority
	case h.has(vocab.Loads) && h.has(" size capacity ") && len(h.words) > 2,
		among(h.noun, vocab.Loads) && !h.unit.IsLength() && !h.has(vocab.Length) && h.has(vocab.Quantity+"pcs pieces units parts stuck "):
		return schema.BatchSize
	}
	return schema.None
}

// weighRule is weigh for the roles of a factory. It reports whether the cells refute the claim.
func (r *resolver) weighRule(column int) (withdraw bool) {
	c, e := &r.claims[column], r.evidence[column]
	ticks := r.holdsTicks(column) || r.allCells(column, func(text string) bool { return text == "0" || text == "1" })
	switch c.Role {
	case schema.After, schema.Before:
		if e.moments+e.hours > 0 && c.Role == schema.After {
			c.Role, c.Fit = schema.Release, schema.Vague
			return false
		}
		return e.moments+e.hours > 0 || c.Fit != schema.Clear || c.Unit.IsLength() // claimNamedRows may claim it again
	case schema.HardDeadline:
		late := r.speaks(column, vocab.Late) || Hints(r.Table.Titles[column], vocab.LateStems)
		r.Lenient = r.Lenient || late && ticks && !r.speaks(column, vocab.Negation)
		return (e.wordy() || c.Fit != schema.Clear || late) && !ticks && e.filled > 0
	case schema.FixedStart:
		if ticks && !e.numeric() {
			c.Role = schema.Locked
		}
	case schema.Locked:
		if e.moments+e.hours > 0 && c.Fit == schema.Clear {
			c.Role = schema.FixedStart
			return false
		}
		return !ticks
	case schema.Outside:
		return !ticks
	case schema.QuantityDone, schema.PercentDone, schema.BatchSize:
		return e.filled > 0 && !e.numeric()
	case schema.Status:
		return c.Fit != schema.Clear && !r.someCell(column, func(text string) bool { return StateOf(text) != Unknown }) || e.moments > 0
	}
	return false
}

// choosePins takes a planned start as fixed in the rows that are locked.
func (r *resolver) choosePins() error {
	locks := r.candidates(schema.Locked)
	if !r.Has(schema.Locked) && len(locks) == 0 {
		return nil
	}
	lock := r.Layout[schema.Locked]
	if lock == schema.Absent {
		lock = locks[0]
	}
	starts := slices.DeleteFunc(r.unused(), func(column int) bool {
		return r.settled[column] || !r.speaks(column, vocab.Starting) || r.evidence[column].wordy() || r.claims[column].Role == schema.Release
	})
	switch {
	case r.Has(schema.FixedStart):
	case len(starts) > 1:
		return r.askWhich(schema.FixedStart, starts)
	case len(starts) == 1:
		r.Set(schema.FixedStart, starts[0])
	case r.claims[lock].Fit == schema.Clear && r.someCell(lock, IsTick):
		return r.ask(lock, fmt.Sprintf("%s locks some jobs, and no %s gives their planned start", r.title(lock), r.Noun),
			r.option("the plan may move them", r.ignoring(lock)...))
	default:
		return nil
	}
	r.Set(schema.Locked, lock)
	return nil
}

// chooseMachines lets a column of groups stand beside one of machines.
func (r *resolver) chooseMachines() error {
	columns := slices.DeleteFunc(r.candidates(schema.Machine), func(column int) bool { return r.claims[column].Fit != schema.Clear })
	groups := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return schema.Machines.Of(r.Table.Titles[column]).Role != schema.Group })
	if len(groups) == 1 && (len(columns) == 2 || r.Has(schema.Machine)) && !r.Has(schema.Group) {
		r.Set(schema.Group, groups[0])
		r.settled[groups[0]] = true
	}
	if r.Has(schema.Group) && !r.Has(schema.Machine) && r.candidates(schema.Machine) == nil {
		r.Layout[schema.Machine], r.Layout[schema.Group] = r.Layout[schema.Group], schema.Absent
	}
	return nil
}

// chooseFamily finds the column for changeovers that name no family themselves.
func (r *resolver) chooseFamily() error {
	switch {
	case !r.Changeovers:
		return nil
	case len(r.Things) == 0:
		if err := r.choose(schema.Family); err != nil {
			return err
		}
		r.Things = []int{r.Layout[schema.Family]}
	}
	if r.Things[0] != schema.Absent {
		return nil
	}
	r.Things = nil
	spare := r.likeliest(slices.DeleteFunc(r.unused(), func(column int) bool { return !r.evidence[column].wordy() }), func(column int) []bool {
		return []bool{!r.speaks(column, vocab.Remark), r.speaks(column, vocab.Product+"colour color mould mold ")}
	})
	choices := r.options(schema.Family, "the family", spare)
	if r.Has(schema.Name) {
		choices = append(choices, r.option("each name is a family of its own", pick(schema.Family, r.Layout[schema.Name])))
	}
	return r.ask(schema.Absent, fmt.Sprintf(`there are changeovers, and no %s is headed "family"`, r.Noun), choices...)
}
