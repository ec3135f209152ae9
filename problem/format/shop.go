package format

import (
	"io"
	"math/big"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/jobwriter"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Shop is a valid problem.Shop and the way back to the user's units. One that ReadShops made also remembers the
// planner's own columns, which results repeat. Shop{Shop: s} is a shop in whole numbers without units.
type Shop struct {
	problem.Shop
	Units Units

	carried []scaled.Carried
}

// OwnColumn is a column of the job list that results repeat, such as the customer or the duration.
type OwnColumn struct {
	Heading string
	Cells   []string // one for each job, as the file shows it
}

// OwnColumns returns the columns that results repeat. They share their cells with the shop.
func (s *Shop) OwnColumns() []OwnColumn {
	var columns []OwnColumn
	for _, column := range s.carried {
		columns = append(columns, OwnColumn{column.Heading, column.Cells})
	}
	return columns
}

// Units link the integers of package problem to the user's units of time and money. A step of either may be any
// fraction, such as a third of an hour. A number that has no finite decimal comes out rounded to 9 places. The zero
// value changes nothing.
type Units struct{ units scaled.Units }

// Time returns t in the user's unit of time.
func (u Units) Time(t problem.Time) Decimal { return Decimal{u.units.Time(t)} }

// Weight returns w as a penalty for each of the user's units of time.
func (u Units) Weight(w problem.Weight) Decimal { return Decimal{u.units.Weight(w)} }

// Cost returns c in the user's units.
func (u Units) Cost(c problem.Cost) Decimal { return Decimal{u.units.Cost(c)} }

// FloatCost returns a fractional cost, such as the value of a relaxation, in the user's units.
func (u Units) FloatCost(c float64) float64 { return u.units.FloatCost(c) }

// Steps returns how many problem.Time make one of the user's units of time, and how many problem.Weight make a penalty
// of 1.
func (u Units) Steps() (time, weight int64) { return u.units.Steps() }

// TimeUnit returns the user's unit of time, such as "min" or "h", or "" if nothing states it.
func (u Units) TimeUnit() string { return u.units.TimeUnit }

// EarlyRate returns the unit of time for which the file states its earliness penalties, such as "h", and the length of
// that in TimeUnit. Of several it is the longest. The length is nil if it is TimeUnit itself.
func (u Units) EarlyRate() (per string, length *big.Rat) { return rate(u.units.EarlyRate) }

// LateRate is EarlyRate for the tardiness penalties.
func (u Units) LateRate() (per string, length *big.Rat) { return rate(u.units.LateRate) }

func rate(r scaled.Rate) (string, *big.Rat) {
	if r.Den == 0 {
		return "", nil
	}
	return r.Per, big.NewRat(r.Num, r.Den)
}

// Currency returns the currency of the penalties, or "" if nothing states it.
func (u Units) Currency() string { return u.units.Currency }

// Units returns the scale as the units of a Shop.
func (s Scale) Units() Units { return Units{scaled.Scale(s).Units()} }

// ShopList is one job list of a file with its machines, release times and breaks. Choosing its due dates makes a Shop.
// The shops of one list may share their jobs.
type ShopList struct{ list *assemble.List }

// Len returns the number of jobs.
func (l ShopList) Len() int { return l.list.Len() }

// TimeUnit returns the unit of the times in results, such as "min", or "" if nothing states it.
func (l ShopList) TimeUnit() string { return l.list.Units().TimeUnit }

// WithOwnDueDates returns the shop with the file's due dates. It fails with ErrNoDueDate if the file gives none, and
// with an *Error if they cannot be read.
func (l ShopList) WithOwnDueDates() (*Shop, error) { return shopOf(l.list.WithOwnDueDates()) }

// WithDueDate returns the shop with one due date or window for all jobs, in place of the file's. The text is as for
// --due-date: "22", "3h", "30..35", "14:00" or "2027-03-05 14:00". One before the start makes every job overdue.
func (l ShopList) WithDueDate(text string) (*Shop, error) { return shopOf(l.list.WithDueDate(text)) }

// WithDueFactor returns the shop with the due date ⌊H·Σp/m⌋ for all jobs, where p is a job's least length and m the
// number of machines. It rounds down to the step of the lengths. The text is H, or a window such as "0.3..0.4".
func (l ShopList) WithDueFactor(text string) (*Shop, error) {
	return shopOf(l.list.WithDueFactor(text))
}

// WriteShops writes shops as JSON, CSV or XLSX, so that ReadShops returns them again. Plain shops without units are
// written as WriteJobs writes them, and only they can be written as ORLibrary. A calendar is left out: times are
// written as working time from the start.
func WriteShops(w io.Writer, kind Kind, shops []*Shop) error {
	inner := make([]*scaled.Shop, len(shops))
	for i, shop := range shops {
		inner[i] = shop.inner()
	}
	return jobwriter.WriteShops(w, own.Kind(kind), inner)
}

func (s *Shop) inner() *scaled.Shop {
	if s == nil {
		return nil
	}
	return &scaled.Shop{Shop: s.Shop, Units: s.Units.units, Carried: s.carried}
}

func shopOf(s *scaled.Shop, err error) (*Shop, error) {
	if err != nil {
		return nil, public(err)
	}
	return &Shop{s.Shop, Units{s.Units}, s.Carried}, nil
}
