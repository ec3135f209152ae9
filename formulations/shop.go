package formulations

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/formulations/internal/branchcut"
	"github.com/cddsolve/cddsolve/formulations/internal/linear"
	"github.com/cddsolve/cddsolve/internal/measured"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

const maxStops = 1_000_000

var _ plugin.ShopRelaxer = Method{}

// FitsShop implements plugin.ShopMethod. Only TI takes a shop, as a factory without rules.
func (m Method) FitsShop(shop *problem.Shop, limits plugin.Limits) error {
	return m.FitsFactory(problem.NewFactory(shop), limits)
}

// RunShop implements plugin.ShopMethod.
func (m Method) RunShop(ctx context.Context, task plugin.ShopTask) error {
	if !task.Spend(0) {
		return nil
	}
	return m.RunFactory(ctx, plugin.AsFactory(task))
}

// RelaxShop implements plugin.ShopRelaxer.
func (m Method) RelaxShop(ctx context.Context, task plugin.ShopTask) (float64, error) {
	if !task.Spend(0) {
		return 0, nil
	}
	return m.RelaxFactory(ctx, plugin.AsFactory(task))
}

// checkGrid returns the grid of TI, or why the model cannot be built for a shop or factory.
func (m Model) checkGrid(factory *problem.Factory, memory plugin.Bytes) (*linear.Grid, error) {
	if err := m.checkName(); err != nil {
		return nil, err
	}
	shop := factory.Base()
	if unknown := factory.Rules() &^ (Method{Model: m}).Knows(); unknown != 0 {
		return nil, fmt.Errorf("%s cannot model %v", m, unknown)
	}
	if m != TI {
		return nil, fmt.Errorf("%s models one machine and one due date, but this shop has %s", m, beyondPlain(shop))
	}
	// These two keep the grid itself quick to make. Few such shops would pass the limit on its size.
	if len(shop.Jobs) > maxJobs {
		return nil, m.tooManyJobs(len(shop.Jobs))
	}
	if shop.MachineCount()*(len(shop.Breaks)+len(factory.Pauses())) > maxStops {
		return nil, fmt.Errorf("%s takes at most %d pairs of a machine and a break or pause", m, maxStops)
	}
	grid := linear.NewGrid(factory)
	size, ok := sizeOf(grid)
	if !ok && len(grid.Families) > 1 {
		return nil, measured.Errorf("%s has a column for each job or pair of families and each time step of %v, and %d families over a horizon of %v are too many for that",
			m, grid.Step, len(grid.Families), grid.Span())
	} else if !ok {
		return nil, measured.Errorf("%s has a column for each job and each time step of %v, and a horizon of %v is too long for that", m, grid.Step, grid.Span())
	}
	if err := m.checkMemory(size, memory); err != nil {
		return nil, err
	}
	if err := grid.Exact(); err != nil {
		return nil, m.unsafe(err)
	}
	return grid, nil
}

// sizeOf measures the LP of TI, and returns false if it is too large for any memory.
func sizeOf(grid *linear.Grid) (branchcut.Size, bool) {
	const nonzerosInColumn = 3
	steps, starts, ok := grid.Count(branchcut.MaxNonzeros / nonzerosInColumn)
	return branchcut.Size{Columns: steps + starts + 1, Rows: steps + int64(len(grid.Shop.Jobs)), Nonzeros: nonzerosInColumn * (steps + starts)}, ok
}

// beyondPlain lists what a shop has that a plain problem has not.
func beyondPlain(shop *problem.Shop) string {
	due, common := shop.CommonDue()
	var features []string
	for _, f := range []struct {
		name    string
		present bool
	}{
		{fmt.Sprint(shop.MachineCount(), " machines"), shop.MachineCount() > 1},
		{"several due dates", !common},
		{"a due window", due.From < due.To},
		{"a due date before the start", due.From < 0},
		{"release times", slices.ContainsFunc(shop.Terms, func(t problem.Terms) bool { return t.Release > 0 })},
		{"breaks", slices.ContainsFunc(shop.Breaks, func(b problem.Break) bool { return b.To > max(b.From, 0) })},
	} {
		if f.present {
			features = append(features, f.name)
		}
	}
	if len(features) == 0 {
		// The solver has taken out the jobs that made the difference.
		return "jobs of length 0 with their own dates"
	}
	return strings.Join(features, ", ")
}
