package format

import (
	"io"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/jobwriter"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// Factory is a valid problem.Factory and the way back to the user's units. &Factory{Factory: f} is one in whole numbers
// without units.
type Factory struct {
	*problem.Factory
	Units Units

	carried  []scaled.Carried
	steps    []scaled.Step
	makespan bool
}

// BaseShop returns the factory's Base with its units and the planner's own columns. It is not the whole problem, unless
// the factory uses no rule.
func (f *Factory) BaseShop() *Shop { return &Shop{*f.Base(), f.Units, f.carried} }

// Step returns the planner's names for the order that job j belongs to, and for its step. Both are "" if the file did not
// give its jobs as the steps of orders.
func (f *Factory) Step(j int) (order, step string) {
	if len(f.steps) == 0 {
		return "", ""
	}
	return f.steps[j].Order, f.steps[j].Name
}

// Dated reports whether job j has a due date. In a factory, one that pays no penalty may have none, and with
// FactoryOptions.Makespan none has.
func (f *Factory) Dated(j int) bool { return !f.makespan && scaled.Dated(f.Base(), j) }

// CommonDue returns the window in which all jobs are due, or false if they differ or some have none.
func (f *Factory) CommonDue() (problem.Window, bool) { return f.inner().CommonDue() }

// FactoryList is a ShopList that may have the rules of a factory. Choosing its due dates makes a Factory.
type FactoryList struct{ list *assemble.List }

// Len returns the number of jobs.
func (l FactoryList) Len() int { return l.list.Len() }

// TimeUnit is that of ShopList.
func (l FactoryList) TimeUnit() string { return l.list.Units().TimeUnit }

// WithOwnDueDates is that of ShopList.
func (l FactoryList) WithOwnDueDates() (*Factory, error) { return factoryOf(l.list.WithOwnDueDates()) }

// WithDueDate is that of ShopList. Hard deadlines and every other rule stay.
func (l FactoryList) WithDueDate(text string) (*Factory, error) {
	return factoryOf(l.list.WithDueDate(text))
}

// WithDueFactor is that of ShopList. Changeovers, waits and pauses do not count as work.
func (l FactoryList) WithDueFactor(text string) (*Factory, error) {
	return factoryOf(l.list.WithDueFactor(text))
}

// WriteFactories is WriteShops for factories, so that ReadFactories returns them again. One that uses a rule is written
// in format 3, and only as JSON.
func WriteFactories(w io.Writer, kind Kind, factories []*Factory) error {
	return jobwriter.WriteShops(w, own.Kind(kind), innerFactories(factories))
}

func innerFactories(factories []*Factory) []*scaled.Shop {
	inner := make([]*scaled.Shop, len(factories))
	for i, f := range factories {
		inner[i] = f.inner()
	}
	return inner
}

func (f *Factory) inner() *scaled.Shop {
	if f == nil || f.Factory == nil || f.Base() == nil {
		return nil
	}
	return &scaled.Shop{Shop: *f.Base(), Units: f.Units.units, Carried: f.carried, Rules: f.Factory, Steps: f.steps, Makespan: f.makespan}
}

func factoryOf(s *scaled.Shop, err error) (*Factory, error) {
	if err != nil {
		return nil, public(err)
	}
	return &Factory{s.Factory(), Units{s.Units}, s.Carried, s.Steps, s.Makespan}, nil
}
