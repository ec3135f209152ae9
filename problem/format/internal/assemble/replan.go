package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func flagEntry(flag, text string) Entry {
	return Entry{Cell: table.Cell{Text: strings.TrimSpace(text)}, Origin: &Origin{Flag: flag}}
}

// flagTimes returns the list's timeline for reading a flag.
func (l *List) flagTimes() *timeline {
	t := *l.times
	t.moments, t.read = map[string]clock.Moment{}, l.readFlag
	return &t
}

// Moment returns the first time, on the grid of one of the list's shops, that is not before the value of a flag. It is
// negative if that lies before the start.
func (l *List) Moment(shop *scaled.Shop, flag, text string) (_ problem.Time, exact bool, _ error) {
	e, t := flagEntry(flag, text), l.flagTimes()
	at, err := t.release(e)
	if err != nil {
		return 0, false, e.blame("", err)
	}
	if p, _ := t.point(e); at.Sign() == 0 { // release has read it, and has moved it up to the start
		if before, _ := t.at(p, (*clock.Calendar).Release); before.Sign() < 0 {
			return -1, false, nil
		}
	}
	perUnit, _ := shop.Units.Steps()
	steps := at.Mul(quantity.Whole(perUnit))
	if !steps.Fits() {
		return problem.HorizonLimit, false, nil
	}
	return problem.Time(steps.Num()/steps.Den() + min(steps.Num()%steps.Den(), 1)), steps.Den() == 1, nil
}

// WithMoveCosts returns one of the list's shops with prices on leaving its previous plan. One that is "" stays as it is.
func (l *List) WithMoveCosts(shop *scaled.Shop, move, switching string) (*scaled.Shop, error) {
	timeSteps, weightSteps := shop.Units.Steps()
	ownMove, ownSwitch := shop.Factory().MoveCosts()
	// Both are in the user's money for each of the user's units of time, as a weight is.
	prices := [2]quantity.Fraction{quantity.Ratio(int64(ownMove), weightSteps), quantity.Ratio(int64(ownSwitch), weightSteps)}
	weights, currency := grid{weightSteps}, quantity.Currency(shop.Units.Currency)
	for i, e := range [...]Entry{flagEntry("--move-cost", move), flagEntry("--switch-cost", switching)} {
		if e.Empty() {
			continue
		}
		q, err := l.readFlag(e)
		if err == nil {
			prices[i], err = l.times.cost(q, i == 0, &currency)
			err = quoted(e, err)
		}
		if err != nil {
			return nil, e.blame("", err)
		}
		if i == 1 {
			prices[i] = prices[i].Mul(quantity.Whole(timeSteps))
		}
		weights.admit(prices[i])
	}
	priced, fits := shop.Repriced(weights.decimal())
	if fits {
		moveSteps, moveFits := inSteps(prices[0], priced.Units.WeightSteps)
		switchSteps, switchFits := inSteps(prices[1], priced.Units.WeightSteps)
		priced.Rules, priced.Units.Currency, fits = priced.Factory(), string(currency), moveFits && switchFits
		priced.Rules.SetMoveCosts(problem.Weight(moveSteps), problem.Cost(switchSteps))
	}
	if !fits {
		return nil, fmt.Errorf("%w: with --move-cost and --switch-cost, costs could pass 2^62; give smaller or rounder numbers", problem.ErrInvalid)
	}
	return priced, nil
}

// cost returns a sum of money, or a rate for the unit of the results. The error completes a sentence that begins with a cell.
func (u *units) cost(q quantity.Quantity, isRate bool, currency *quantity.Currency) (quantity.Fraction, error) {
	factor, err := quantity.Whole(1), error(nil)
	switch {
	case q.Value.Sign() < 0:
		err = errors.New("is negative")
	case q.Unit != quantity.Unit{Currency: q.Unit.Currency, Per: q.Unit.Per} || !isRate && q.Unit.Per != quantity.NoTime:
		err = fmt.Errorf("is in %s, and not a cost", q.Unit)
	case q.Unit.Per != quantity.NoTime && u.result == quantity.NoTime:
		err = askForUnit("needs the unit of the lengths, which state none")
	case isRate:
		factor, err = u.factor(alpha, q.Unit.Per)
	}
	if err == nil {
		*currency, err = currency.Meet(q.Unit.Currency)
	}
	return q.Value.Mul(factor), err
}

// awaitingPromise returns the jobs of --promise whose due dates are empty though they would need one.
func (d *Draft) awaitingPromise(t *timeline) (jobs []int) {
	for _, e := range d.flags[Promise] {
		for j, job := range d.jobs {
			order, _, _ := strings.Cut(job.Name, " / ")
			named := strings.EqualFold(cmp.Or(job.Name, fmt.Sprint(j+1)), e.Text) || strings.EqualFold(order, e.Text) ||
				slices.ContainsFunc(d.carried, func(own scaled.Carried) bool { cell, _ := own.At(j); return strings.EqualFold(cell, e.Text) })
			if named && (isPenalised(job) || order == job.Name) {
				if own, _, err := d.ownDue(t, j); own == nil && err == nil {
					jobs = append(jobs, j)
				}
			}
		}
	}
	return jobs
}

// AwaitsPromise reports whether job j is one of those.
func (l *List) AwaitsPromise(j int) bool { return slices.Contains(l.dues.awaiting, j) }

// waive takes the penalties from the jobs that await a promise.
func (l *List) waive(shop *scaled.Shop) {
	if len(l.dues.awaiting) > 0 {
		shop.Jobs = slices.Clone(shop.Jobs)
	}
	for _, j := range l.dues.awaiting {
		shop.Jobs[j].Alpha, shop.Jobs[j].Beta = 0, 0
	}
}
