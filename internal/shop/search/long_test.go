package search_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/shop/search"
	"github.com/cddsolve/cddsolve/internal/testkit/canonical"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// watched is a task that keeps the log of its first explorer.
type watched struct {
	*task
	log strings.Builder
}

func (w *watched) Logf(format string, args ...any) { fmt.Fprintf(&w.log, format+"\n", args...) }
func (w *watched) said(words string) bool          { return strings.Contains(w.log.String(), words) }

func TestTheRoadsForLongHorizonsClaimNothingFalse(t *testing.T) {
	split, coarse := &canonical.Event{Name: "shops split"}, &canonical.Event{Name: "shops on grids"}
	open := &canonical.Event{Name: "split shops that were stopped with some bound"}
	canonical.ForAll(t, 700, func(s *canonical.Sample) error {
		w := &watched{task: newTask(s.Model.Shop)}
		limited := s.Random.IntN(2) == 0 || s.Optimum >= 1<<40
		// The markup keeps the run going once it has the optimum, so that it shows every bound.
		w.markup = func(cost problem.Cost) problem.Cost { return 1 + cost/4 }
		if w.limits.Threads = 1 + s.Random.IntN(4)/3; limited {
			w.budget, w.limits.Memory = plugin.Work(s.Random.IntN(1_500_000)), 1<<(12+s.Random.IntN(14))
		}
		err := search.SolveAsLong(w, 1+s.Random.IntN(2), 2+s.Random.IntN(3), 1+plugin.Work(s.Random.IntN(50_000)))
		if errors.Is(err, plugin.ErrGaveUp) {
			err = nil
		}
		split.Count(w.said("parts"))
		coarse.Count(w.said("grids"))
		open.Count(w.said("parts") && 0 < w.bound && w.bound < s.Optimum)
		if err = errors.Join(err, w.Join()); err != nil || w.bound > s.Optimum || !limited && w.bound != s.Optimum {
			return fmt.Errorf("it ends with the bound %d and the cost %d (%w)", w.bound, w.cost, err)
		}
		return nil
	}, split, coarse, open)
}

// orderBook returns orders for three machines, due at the ends of days, with lengths in some unit of a minute.
func orderBook(jobs int, unit problem.Time, seed uint64) *problem.Shop {
	random, shop := rand.New(rand.NewPCG(seed, 5)), &problem.Shop{Machines: 3}
	for range jobs {
		length := 20*unit + problem.Time(random.Int64N(int64(240*unit)))
		shop.Jobs = append(shop.Jobs, problem.Job{Length: length, Alpha: problem.Weight(1 + random.IntN(2)), Beta: problem.Weight(5 + random.IntN(25))})
		shop.Terms = append(shop.Terms, problem.Terms{Due: new(problem.At(480 * unit * problem.Time(1+random.IntN(jobs/7))))})
	}
	return shop
}

func TestOrderBooksSoonHaveATightBound(t *testing.T) {
	for _, c := range []struct {
		road string
		shop *problem.Shop
	}{{"parts", orderBook(400, 1, 1)}, {"grids", orderBook(40, 60, 2)}} {
		solve := func() *watched {
			w := &watched{task: newTask(c.shop)}
			w.budget = plugin.Work(len(c.shop.Jobs))*500_000 + 50_000_000
			if err := errors.Join(search.Solve(w), w.Join()); err != nil {
				t.Fatal(err)
			}
			return w
		}
		w := solve()
		if !w.said(c.road) || w.bound > w.cost || w.bound < w.cost*9/10 {
			t.Errorf("%s: the bound is %d and the cost %d, after\n%s", c.road, w.bound, w.cost, &w.log)
		}
		if again := solve(); again.bound != w.bound || !reflect.DeepEqual(again.plan, w.plan) {
			t.Errorf("%s: a second run differs", c.road)
		}
	}
}
