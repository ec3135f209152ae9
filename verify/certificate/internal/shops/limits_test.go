package shops_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// greed is a proof of nothing, whose last steps take far more than those before.
type greed struct {
	shop         *problem.Shop
	before, last []string
}

const (
	highBound = 1 << 40
	// tightMemory is enough for the first steps of each greed, and a small part of what its last ones need.
	tightMemory = 1 << 20
)

// row returns a shop on one machine whose jobs have lengths from a rule, and unlike ratios.
func row(jobs int, due problem.Time, length func(j int) problem.Time) *problem.Shop {
	shop := &problem.Shop{Due: problem.At(due)}
	for j := range jobs {
		shop.Jobs = append(shop.Jobs, problem.Job{Length: length(j), Alpha: problem.Weight(1 + j%7), Beta: problem.Weight(1 + j%11)})
	}
	return shop
}

// scattered has a due date for each job, so its graph lets any job run at any time.
func scattered(jobs, machines int) *problem.Shop {
	shop := row(jobs, 0, func(j int) problem.Time { return problem.Time(2 + j%3) })
	for j := range jobs {
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(problem.Time(2*j/machines + 1)))})
	}
	shop.Machines = machines
	return shop
}

// waiting has one job that is released after many breaks, so its graph is a row of waits, two for each break.
func waiting(breaks problem.Time, machines int) *problem.Shop {
	shop := row(1, 0, func(int) problem.Time { return 3 * breaks })
	shop.Machines, shop.Terms = machines, []problem.Terms{{Release: 2 * breaks}}
	for b := range breaks {
		shop.Breaks = append(shop.Breaks, problem.Break{From: 2 * b, To: 2*b + 1, Machine: problem.AllMachines})
	}
	return shop
}

func greeds() map[string]greed {
	unit := func(int) problem.Time { return 1 }
	build := fmt.Sprint("build ", highBound)
	building := func(shop *problem.Shop) greed { return greed{shop, noRents(shop), []string{build}} }
	onGraph := func(shop *problem.Shop, last ...string) greed {
		return greed{shop, append(noRents(shop), build, "prices 0"+strings.Repeat(" 0", len(shop.Jobs))), last}
	}
	classes := row(2000, 0, unit)
	classes.Machines = 1000
	for m := range problem.Machine(classes.Machines) {
		classes.Breaks = append(classes.Breaks, problem.Break{To: problem.Time(m + 1), Machine: m})
	}
	// These jobs cost too much for any offer. The rents do not see it, as their shift caps each cost at 1.
	unoffered := func(shop *problem.Shop) greed {
		shop.Due = problem.At(-2 * highBound)
		return greed{shop, append([]string{"rents 60 0 0 1"}, noRents(shop)[1:]...), []string{build}}
	}
	choosy := row(600, 0, unit)
	choosy.Machines, choosy.Terms = 200, make([]problem.Terms, len(choosy.Jobs))
	for j := range 20 {
		choosy.Terms[j].Lengths = slices.Repeat([]problem.Time{1}, choosy.Machines)
		copy(choosy.Terms[j].Lengths[10*j:], slices.Repeat([]problem.Time{problem.Barred}, 10))
	}
	// Each of these jobs has one offer, and the sets of them take more than the graph.
	punctual := &problem.Shop{}
	for j := range problem.Time(1400) {
		punctual.Jobs = append(punctual.Jobs, problem.Job{Length: 1, Beta: highBound + 1})
		punctual.Terms = append(punctual.Terms, problem.Terms{Release: j, Due: new(problem.At(j + 1))})
	}
	// The lines of these tilts fit, and so do the gains of those that are tried, but not both.
	tilted := onGraph(waiting(1000, 1), "sweep")
	tilted.before = slices.Concat(tilted.before, slices.Repeat([]string{"tilt 0 0 0"}, 2400), slices.Repeat([]string{"tilt 9999 0 0"}, 20))
	var parts []string
	for k := range 400 {
		parts = append(parts, fmt.Sprint("start ", 1+k%24, 32-k/24))
	}
	return map[string]greed{
		"rates":   {row(1, 0, unit), []string{"rents 0 0 0 1000000"}, []string{"rates" + strings.Repeat(" 0", 1000000)}},
		"times":   building(row(20, 0, func(j int) problem.Time { return 1 << j })),
		"offers":  building(row(900, 0, unit)),
		"pair":    onGraph(scattered(40, 1), "pair"),
		"moments": onGraph(waiting(1800, 1), "pair"),
		"waits":   unoffered(waiting(3000, 2)),
		"turns":   unoffered(choosy),
		"watch":   onGraph(scattered(14, 1), fmt.Sprint("watch ", highBound, " 1 2 3 4 5 6 7 8 9 10 11 12")),
		"sweep":   onGraph(scattered(12, 2), "sweep"),
		"sets":    onGraph(punctual, "sweep"),
		"tilts":   onGraph(row(1, 0, unit), slices.Repeat([]string{"tilt 0 0 0"}, 10_000)...),
		"gains":   tilted,
		"parts":   onGraph(scattered(24, 2), parts...),
		"jobs":    {shop: row(200_000, 0, unit)},
		"classes": {shop: classes},
	}
}

func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

// A guard that is missing shows as memory that was taken before another guard stopped the check.
func TestLimitsOnMemoryStopEachStepEarly(t *testing.T) {
	for name, g := range greeds() {
		if _, err := certificate.CheckShop(t.Context(), g.shop, strings.NewReader(claim(g.shop, highBound, g.before...)), tightMemory); g.last != nil && refusal(err) == nil {
			t.Errorf("%s: the first steps gave %v", name, err)
		}
		text := strings.NewReader(claim(g.shop, highBound, slices.Concat(g.before, g.last)...))
		before := allocated()
		_, err := certificate.CheckShop(t.Context(), g.shop, text, tightMemory)
		// This counts garbage too, and a list that grows leaves four times its size of that.
		if taken := allocated() - before; !errors.Is(err, certificate.ErrMemory) || taken > 8*tightMemory {
			t.Errorf("%s: got %v after %d bytes", name, err, taken)
		}
	}
}

// Each round parts off a case without a plan, and leaves a whole graph waiting until that is closed.
func TestLimitsOnMemoryForgetClosedCases(t *testing.T) {
	shop := scattered(24, 1)
	shop.Terms[0].Release = 1
	steps := slices.Concat(noRents(shop), []string{fmt.Sprint("build ", highBound)}, slices.Repeat([]string{"start 1 0", "closed"}, 100))
	_, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(claim(shop, highBound, steps...)), tightMemory)
	if verdict := refusal(err); verdict == nil || verdict.Step != "end" {
		t.Errorf("got %v", err)
	}
}

func TestLimitsOnMemoryForgetTiltsThatHaveEnded(t *testing.T) {
	shop := waiting(1000, 1)
	steps := append(noRents(shop), fmt.Sprint("build ", highBound), "prices 0 0")
	for v := 0; v < 2000; v += 10 {
		steps = append(steps, fmt.Sprint("tilt ", v+9, v, 0))
	}
	_, err := certificate.CheckShop(t.Context(), shop, strings.NewReader(claim(shop, highBound, append(steps, "sweep")...)), tightMemory)
	if verdict := refusal(err); verdict == nil || !strings.Contains(verdict.Cause, "finds a plan") {
		t.Errorf("got %v", err)
	}
}

// countdown is a context that ends once it has been asked often enough, so that no test depends on a clock.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestLimitsOnTimeStopEachStepEarly(t *testing.T) {
	for name, g := range greeds() {
		run := func(ctx context.Context, steps []string) error {
			_, err := certificate.CheckShop(ctx, g.shop, strings.NewReader(claim(g.shop, highBound, steps...)), 64*tightMemory)
			return err
		}
		const plenty, few = 1 << 30, 15
		first := &countdown{t.Context(), plenty}
		if err := run(first, g.before); refusal(err) == nil {
			t.Errorf("%s: the first steps gave %v", name, err)
		}
		ctx := &countdown{t.Context(), plenty - first.left + few}
		if g.last == nil {
			ctx.left = few
		}
		if err := run(ctx, slices.Concat(g.before, g.last)); !errors.Is(err, context.DeadlineExceeded) || ctx.left < -few {
			t.Errorf("%s: got %v, and the check asked %d times too often", name, err, -ctx.left)
		}
	}
}

// These loops are followed by others that look at the time, so only a count shows that they do so themselves.
func TestLimitsOnTimeAreSeenWithinLongLoops(t *testing.T) {
	priced := func(shop *problem.Shop) []string {
		return append(noRents(shop), fmt.Sprint("build ", highBound), "prices 0"+strings.Repeat(" 0", len(shop.Jobs)))
	}
	// This graph has some 400 offers. Only two jobs can be on time, so a sweep's search itself ends at once.
	peers, waits := row(40, 1, func(int) problem.Time { return 1 }), waiting(100, 1)
	peers.Machines, waits.Due = 2, problem.At(500)
	for name, test := range map[string]struct {
		greed
		least int
	}{
		"the rents, for each job":       {greed{peers, nil, noRents(peers)}, 40},
		"forerunners, for each offer":   {greed{peers, priced(peers), []string{"sweep"}}, 200},
		"a sweep, for each state":       {greed{waits, priced(waits), []string{"sweep"}}, 750},
		"a watch, twice for each visit": {greed{waits, priced(waits), []string{"watch 0 1"}}, 700},
	} {
		asked := func(steps []string) int {
			ctx := &countdown{t.Context(), 1 << 30}
			_, _ = certificate.CheckShop(ctx, test.shop, strings.NewReader(claim(test.shop, 1, steps...)), tightMemory)
			return 1<<30 - ctx.left
		}
		if more := asked(slices.Concat(test.before, test.last)) - asked(test.before); more < test.least {
			t.Errorf("%s: the check looked at the time only %d times", name, more)
		}
	}
}
