package paths

import (
	"errors"
	"fmt"
	"io"
	"math"
	"sync/atomic"

	"github.com/cddsolve/cddsolve/dp/internal/floor"
	"github.com/cddsolve/cddsolve/dp/internal/graph"
	"github.com/cddsolve/cddsolve/dp/internal/meter"
	"github.com/cddsolve/cddsolve/dp/internal/prices"
	"github.com/cddsolve/cddsolve/dp/internal/rent"
	"github.com/cddsolve/cddsolve/dp/internal/steps"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// prover is what the solver's tasks offer beyond the public contract.
type prover interface {
	Certifying() bool
	Prove(bound problem.Cost, proof io.WriterTo)
}

// search is what the goroutines of one run share.
type search struct {
	floor  *floor.Floor
	memory int64
	// mostSteps is more than all machines together can take.
	mostSteps float64
	dearest   problem.Cost // no offer costs more

	bound problem.Cost // proved so far

	credit atomic.Int64
	held   atomic.Int64 // bytes of open cases and proofs
	spent  atomic.Int64 // work of the explorers that have ended
}

var errTooLarge = fmt.Errorf("%w: its graph does not fit the memory limit", plugin.ErrGaveUp)

// solve proves the optimum, or else the best bound that fits.
func solve(task plugin.ShopTask, relaxOnly bool) (problem.Cost, error) {
	s := &search{memory: int64(task.Limits().Memory)}
	s.floor = floor.New(task.Shop(), s.memory/4)
	e := s.newExplorer(task, &pass{ceiling: problem.CostLimit}, 0)
	if s.floor != nil && len(s.floor.Jobs) == 0 {
		e.offer(s.floor.Plan(nil))
		return 0, e.err
	}
	e.improve(plugin.Work(20000 * float64(min(len(task.Shop().Jobs), 2000))))
	if s.floor != nil && !e.done() {
		e.prove(relaxOnly)
	}
	if relaxOnly || e.done() {
		return s.bound, e.err
	}
	e.improveWhileItPays()
	if e.done() {
		return s.bound, e.err
	}
	return s.bound, errTooLarge
}

// prove bounds the shop by rents, and then searches the piece graph.
func (e *explorer) prove(relaxOnly bool) {
	f := e.floor
	tariff, favourites, ok := rent.Find(f, busyTime(f, e.task.Plan()), e.memory/2, e.work)
	if !ok {
		return
	}
	rents := rent.Evaluate(f, tariff, e.work)
	if rents == nil {
		return
	}
	var proof *steps.Proof
	if p, ok := e.task.(prover); ok && p.Certifying() {
		proof = &steps.Proof{}
	}
	proof.Rents(tariff)
	e.raise(rents.Cost(), proof)
	e.repairFavourites(favourites)
	root := e.buildRoot(rents, proof)
	if root == nil {
		return
	}
	e.prepareRoot(root, relaxOnly)
	if !relaxOnly && !e.failed.Load() {
		e.passes(root)
	}
}

func busyTime(f *floor.Floor, plan problem.Plan) problem.Window {
	busy := problem.Window{From: math.MaxInt64}
	for _, slot := range plan.Schedule {
		if f.Shop.Jobs[slot.Job].Beta > 0 {
			busy = problem.Window{From: min(busy.From, slot.Start), To: max(busy.To, f.Shop.Outcome(slot, plan.MachineOf(slot.Job)).End)}
		}
	}
	return busy
}

// buildRoot returns the case of all plans that beat the best. While its graph is too large it looks for better plans,
// and in the end settles for a lower ceiling.
func (e *explorer) buildRoot(rents *rent.Bound, proof *steps.Proof) *subcase {
	var g *graph.Graph
	for tries := 0; g == nil; tries++ {
		if tries > 0 {
			e.improve(e.work.Total() / 2)
		}
		if tries > 2 {
			e.ceiling = e.bound + (e.aim()-e.bound)/4
		}
		if e.done() || tries > 6 {
			return nil
		}
		e.ceiling = e.aim()
		g = graph.Build(e.floor, rents, e.ceiling, e.mostOffers(), e.work)
	}
	proof.Build(e.ceiling)
	e.mostSteps, e.dearest = g.MostSteps(), e.ceiling
	start := make([]float64, len(rents.Least))
	for j, least := range rents.Least {
		start[j] = math.Ldexp(float64(least), -int(rents.Shift))
	}
	temperature := float64(e.aim()-e.bound+1) / float64(len(start)) * 1
	return &subcase{graph: g, prices: prices.NewSearch(start, temperature), proof: proof, isRoot: true}
}

// mostOffers is the largest graph that one explorer may make.
func (e *explorer) mostOffers() int {
	return int(min((e.memory-e.held.Load())/graph.BytesPerOffer/3, 1<<29))
}

// prepareRoot does all that helps the root without parting it.
func (e *explorer) prepareRoot(root *subcase, relaxOnly bool) {
	v := e.price(root, 100)
	if v == open && e.floor.Machines() == 1 && len(root.mix.Abused(100, e.random)) > len(e.floor.Jobs)/int(8) && e.refine(root) {
		v = e.price(root, 0.15)
	}
	if v == closed || v == open && e.beams(root, plugin.Work(0.1*float64(e.work.Total()))) {
		e.raise(e.aim()+1, root.proof)
	}
}

// passes search the tree below the root with a rising ceiling. A low ceiling keeps the graphs small, and if a pass finds
// no plan the bound rises past it.
func (e *explorer) passes(root *subcase) {
	band := int(30) * len(e.floor.Jobs)
	limit, rise, lastWork := e.ceiling, 0.0, plugin.Work(0)
	for !e.done() && e.bound <= limit {
		e.ceiling = limit
		e.dive(root, &band)
		if e.done() {
			return
		}
		gap := float64(e.aim() - e.bound)
		if rise == 0 {
			rise = gap*0.03 + 0.5
			e.credit.Store(int64(e.work.Total()))
		}
		if rise < gap*0.7 {
			e.ceiling = e.bound + problem.Cost(rise+0.5) - 1
		}
		before := e.allWork()
		c := &subcase{graph: root.graph, prices: root.prices.Warmed(1), proof: root.proof.Copy(), coarse: root.coarse}
		proof := c.proof
		e.explore(c)
		e.join()
		if e.failed.Load() || e.work.Stopped() {
			return
		}
		e.raise(e.aim()+1, proof)
		work := e.allWork() - before
		rise *= min(max(math.Log(4)/math.Log(max(float64(work)/float64(lastWork+1), 1.01)), 0.5), 2)
		if lastWork == 0 {
			rise *= 2
		}
		rise = max(rise, 1)
		lastWork = work
		e.ceiling = limit
		e.keepImproving()
	}
}

// dive looks for better plans among the offers of least excess, with a share of the work so far.
func (e *explorer) dive(root *subcase, size *int) {
	for budget := plugin.Work(float64(e.work.Total()) * 1); e.floor.Machines() <= int(0) && budget > 0 && !e.done() && *size < root.graph.Size()/3; *size *= 3 {
		diver := e.newExplorer(e.task, &pass{ceiling: problem.CostLimit, alone: true}, e.random.Uint64())
		diver.ceiling, diver.local, diver.localWork = e.ceiling, e.local, 1<<60
		diver.work = meter.New(func(work plugin.Work) bool {
			budget -= work
			return e.work.Spend(int(work)) && budget > 0
		})
		band := root.labels.Within(root.labels.ExcessOfSize(*size))
		e.work.Spend(20 * root.graph.Size())
		diver.explore(&subcase{graph: band, prices: root.prices.Warmed(1), coarse: root.coarse})
		e.err = errors.Join(e.err, diver.err)
	}
}
