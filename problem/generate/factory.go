package generate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
)

// A factory's times are minutes. They are drawn in working time, and startAt and endAt turn them into moments.
const shift problem.Time = 480

// maxProducts bounds the K of the feature fK.
const maxProducts = 1000

// layout says which machines can run a job.
type layout int

const (
	anyMachine   layout = iota
	someMachines        // a few, which are the same within a product family
	workCentres         // an order visits some of the centres, in any order
	stages              // an order visits all the centres in turn
)

// kind is what a kind of factory has without being asked.
type kind struct {
	layout
	implies     []aspect
	machineRate int          // machines for each ten of the square root of the number of jobs
	grace       problem.Time // from a due date to its deadline
}

var kinds = map[string]kind{
	"":         {anyMachine, nil, 0, shift},
	"line":     {anyMachine, []aspect{productsAspect}, 2, shift},
	"moulder":  {someMachines, []aspect{productsAspect, shiftsAspect}, 7, shift},
	"kitchen":  {anyMachine, []aspect{holdingAspect, deadlinesAspect}, 5, 120},
	"replan":   {someMachines, nil, 6, shift},
	"jobshop":  {workCentres, nil, 7, 4 * shift},
	"flowshop": {stages, []aspect{productsAspect, holdingAspect}, 6, 2 * shift},
	"works":    {workCentres, []aspect{productsAspect, shiftsAspect, deadlinesAspect}, 6, 4 * shift},
}

// Factory draws a factory of n jobs, which has a plan. Its family joins FactoryFeatures, and perhaps mK, uK and release,
// with "+". For a family of shops it returns that shop, with no rule. It fails for any other name, and for a factory that
// passes the limits of package problem.
func (f Family) Factory(n int, seed uint64) (*problem.Factory, error) {
	factory, _, err := f.factory(n, seed)
	return factory, err
}

// factory also returns the plan from which the deadlines and pins were taken.
func (f Family) factory(n int, seed uint64) (*problem.Factory, problem.Plan, error) {
	d, err := f.design()
	if err != nil {
		return nil, problem.Plan{}, err
	}
	if !d.ofFactories() {
		shop, err := f.Shop(n, seed)
		if err != nil {
			return nil, problem.Plan{}, err
		}
		return problem.NewFactory(shop), problem.Plan{}, nil
	}
	if err := checkJobCount(n); err != nil {
		return nil, problem.Plan{}, err
	}
	w := newWorks(d, n, seed)
	if w.layout != anyMachine || d[machinesAspect].name == "uK" {
		if err := f.checkLengths(n, w.Machines); err != nil {
			return nil, problem.Plan{}, err
		}
	}
	w.drawProducts()
	w.drawOrders()
	w.drawDates()
	plan := w.finish()
	if err := w.factory.Validate(); err != nil {
		return nil, problem.Plan{}, fmt.Errorf("family %s with %d jobs: %w", f, n, err)
	}
	return w.factory, plan, nil
}

// works is a factory in the making.
type works struct {
	draft
	kind
	design  design
	factory *problem.Factory

	products []problem.Family
	orders   []order
}

// order is the jobs from first to last, each of which waits for the one before.
type order struct {
	first, last  int
	release, due problem.Time // in working time
	rush         bool         // it came after the previous plan
}

func newWorks(d design, n int, seed uint64) *works {
	k, root := kinds[d[kindAspect].name], 0
	for (root+1)*(root+1) <= n {
		root++
	}
	fewest := 3
	if k.layout == anyMachine {
		fewest = 1
	}
	machines := cmp.Or(d[machinesAspect].k, min(max(root*k.machineRate/10, fewest), problem.MaxMachines))
	shop := &problem.Shop{Jobs: make([]problem.Job, n), Terms: make([]problem.Terms, n), Machines: machines}
	return &works{draft: draft{Shop: shop, source: rand.NewPCG(seed, uint64(n))}, kind: k, design: d, factory: problem.NewFactory(shop)}
}

func (w *works) has(a aspect) bool { return w.design[a].name != "" || slices.Contains(w.implies, a) }

func (w *works) below(n int) int { return int(w.between(0, problem.Time(n-1))) }

// drawProducts ranks the families like colours: going to a darker one is quick, and going back takes a wash.
func (w *works) drawProducts() {
	if !w.has(productsAspect) {
		return
	}
	jobsOfOne := 15
	if w.layout >= workCentres {
		jobsOfOne = 60
	}
	for k := range cmp.Or(w.design[productsAspect].k, min(4+len(w.Jobs)/jobsOfOne, 40)) {
		w.products = append(w.products, problem.Family(fmt.Sprint("P", k+1)))
	}
	for a, from := range w.products {
		for b, to := range w.products {
			time := w.between(10, 30)
			if b < a {
				time = w.between(40, 120)
			}
			if a != b {
				w.factory.AddChangeover(problem.Changeover{From: from, To: to, Machine: problem.AllMachines, Time: time, Cost: problem.Cost(time)})
			}
		}
	}
	for m := 0; m < w.Machines && w.layout < workCentres; m++ {
		w.factory.Mount(problem.Machine(m), w.products[w.below(len(w.products))])
	}
}

func (w *works) drawOrders() {
	centres, tools := w.centres(), map[int][]problem.Machine{}
	for next := 0; next < len(w.Jobs); {
		route := w.drawRoute(centres)
		o := order{first: next, last: min(next+len(route), len(w.Jobs)) - 1}
		// The first families are ordered most.
		product := min(w.below(max(len(w.products), 1)), w.below(max(2*len(w.products), 1)))
		for j := o.first; j <= o.last; j++ {
			centre := route[j-o.first]
			machines := centres[centre]
			if w.layout == someMachines {
				if len(w.products) == 0 || tools[product] == nil {
					tools[product] = pick(w, slices.Clone(machines), 2+w.below(3))
				}
				machines = tools[product]
			}
			w.drawLengths(j, machines, len(centres))
			// In a routing only one centre has changeovers, as a paint shop does.
			if len(w.products) > 0 && centre == min(1, len(centres)-1) {
				w.factory.SetFamily(j, w.products[product])
			}
			if j > o.first {
				w.factory.AddPredecessor(j, problem.Predecessor{Job: j - 1})
			}
		}
		w.orders, next = append(w.orders, o), o.last+1
	}
}

// centres shares the machines out. Without routings there is one centre.
func (w *works) centres() (centres [][]problem.Machine) {
	for m := 0; m < w.Machines; {
		size := w.Machines
		switch w.layout {
		case workCentres:
			size = min(1+len(centres)%3, w.Machines-m)
		case stages:
			size = max((w.Machines-m)/(3-len(centres)), 1)
		}
		var centre []problem.Machine
		for ; len(centre) < size; m++ {
			centre = append(centre, problem.Machine(m))
		}
		centres = append(centres, centre)
	}
	return centres
}

func (w *works) drawRoute(centres [][]problem.Machine) []int {
	route := make([]int, len(centres))
	for i := range route {
		route[i] = i
	}
	if w.layout == workCentres {
		return pick(w, route, 2+w.below(4))
	}
	return route
}

// pick moves a random choice of the items to the front, and returns it.
func pick[T any](w *works, items []T, count int) []T {
	count = min(count, len(items))
	for i := range count {
		other := i + w.below(len(items)-i)
		items[i], items[other] = items[other], items[i]
	}
	return slices.Clone(items[:count])
}

// drawLengths gives a larger centre longer steps, which keeps the loads of machines near each other.
func (w *works) drawLengths(j int, machines []problem.Machine, centres int) {
	length := 10 + w.between(20, 100)*w.between(0, 480)/100
	if w.layout >= workCentres {
		length = max(w.between(20, 200)*problem.Time(len(machines)*centres)/problem.Time(w.Machines), 1)
	}
	w.Jobs[j].Length, w.total = length, w.total+length
	if unlike := w.design[machinesAspect].name == "uK"; unlike || len(machines) < w.Machines {
		w.Terms[j].Lengths = slices.Repeat([]problem.Time{problem.Barred}, w.Machines)
		for _, m := range machines {
			if w.Terms[j].Lengths[m] = length; unlike {
				w.Terms[j].Lengths[m] = w.varied(length)
			}
		}
	}
}

// drawDates spreads the orders over about the time that they take, so that some must be late. Only an order's last step
// has penalties.
func (w *works) drawDates() {
	reach := w.share(1, 1)
	if w.has(productsAspect) {
		reach = w.share(23, 20)
	}
	for i := range w.orders {
		o := &w.orders[i]
		last := &w.Jobs[o.last]
		o.due, last.Beta = (w.between(0, reach)/shift+1)*shift, problem.Weight(w.between(5, 30))
		if w.has(holdingAspect) {
			last.Alpha = problem.Weight(w.between(1, 2))
		}
		if w.has(releaseAspect) {
			o.release = w.between(0, o.due/2)
		}
		if o.rush = w.design[kindAspect].name == "replan" && i%25 == 1; o.rush {
			o.release, o.due, last.Beta = 0, shift, 60
		}
		w.Terms[o.first].Release = w.startAt(o.release)
		for j := o.first; j <= o.last; j++ {
			w.Terms[j].Due = new(problem.At(w.endAt(o.due)))
		}
	}
}
