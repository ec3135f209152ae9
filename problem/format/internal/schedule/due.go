package schedule

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// A window is a claimed due window. Both ends of a due date are equal.
type window [2]number.Value

func windowOf(due problem.Window, units scaled.Units) window {
	return window{units.Time(due.From), units.Time(due.To)}
}

func (w window) String() string {
	if w[0] == w[1] {
		return w[0].String()
	}
	return w[0].String() + ".." + w[1].String()
}

func commonDue(shop *scaled.Shop) string {
	if due, common := shop.CommonDue(); common {
		return windowOf(due, shop.Units).String()
	}
	return "the jobs' own"
}

// statedDue returns the one window that the solution gives for all jobs, or nil.
func (s *Solution) statedDue() *window {
	switch {
	case s.DueDate != nil:
		return &window{*s.DueDate, *s.DueDate}
	case s.dueFrom != nil && s.dueTo != nil:
		return &window{*s.dueFrom, *s.dueTo}
	}
	return nil
}

// StatesDue reports whether the solution gives one due date or window for all jobs.
func (s *Solution) StatesDue() bool { return s.statedDue() != nil }

// forOtherDue reports whether the solution states a due date that is not the shop's.
func (s *Solution) forOtherDue(shop *scaled.Shop) bool {
	stated := s.statedDue()
	if stated == nil {
		return false
	}
	due, common := shop.Shop.CommonDue() // at 0, some jobs of a factory may have none
	ratio, err := shop.Units.Workweek().Ratio(cmp.Or(s.dueUnit, s.unit), shop.Units.Unit())
	if !common || err != nil {
		return true
	}
	for i, actual := range windowOf(due, shop.Units) {
		claim := stated[i].Rat()
		if !same(stated[i], actual, shop.Units) && ratio == quantity.Whole(1) ||
			!agree(claim.Mul(claim, ratio.Rat()), actual.Rat()) {
			return true
		}
	}
	return false
}

// List is a job list whose due dates are still to be chosen.
type List interface {
	WithOwnDueDates() (*scaled.Shop, error)
	WithDueDate(text string) (*scaled.Shop, error)
}

// ShopOf returns the list with the due date or window that the solution states, and else with its own.
func (s *Solution) ShopOf(list List) (*scaled.Shop, error) {
	stated := s.statedDue()
	if shop, err := list.WithOwnDueDates(); stated == nil || err == nil && !s.forOtherDue(shop) {
		return shop, err
	}
	sample, err := list.WithDueDate("0")
	if err != nil {
		return nil, err
	}
	units, unit := sample.Units, cmp.Or(s.dueUnit, s.unit, sample.Units.Unit())
	if units.TimeUnit == "" {
		unit = quantity.NoTime
	}
	// A due date that was written rounded lies on a step of the lengths, or on a whole second.
	grid, _ := units.Steps()
	if seconds, err := units.Workweek().Seconds(unit); err == nil {
		if finer, fits := quantity.LCM(grid, seconds.Num()); fits {
			grid = finer
		}
	}
	text := spell(stated[0], grid, unit)
	if stated[1] != stated[0] {
		text += ".." + spell(stated[1], grid, unit)
	}
	return list.WithDueDate(text)
}

// spell writes a time so that it is read exactly: 1.333333333 becomes "1 1/3 h".
func spell(value number.Value, grid int64, unit quantity.TimeUnit) string {
	text, written := value.String(), quantity.Exact(value)
	if exact := snap(written, grid); value.Places >= scaled.RoundedPlaces && exact != written {
		size := max(exact.Num(), -exact.Num())
		text = fmt.Sprintf("%d %d/%d", size/exact.Den(), size%exact.Den(), exact.Den())
		if exact.Sign() < 0 {
			text = "-" + text
		}
	}
	return strings.TrimSpace(text + " " + unit.String())
}
