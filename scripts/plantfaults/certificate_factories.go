package main

import "slices"

// The faults of the version 3 checker. Most must let a false bound pass: for a lying prover, for multipliers that climb on
// the checker's own bound, or for the solver's proof under the digest of an easier factory.
func factoryCheckerFaults() []fault {
	return slices.Concat(factoryModelFaults(), factorySearchFaults(), factoryBoundFaults(), longShopFaults())
}

var (
	factoryLie      = tests{checkers + "factories", "TestALyingProver"}
	factoryNetwork  = tests{checkers + "factories", "TestNoNetwork"}
	factoryTrees    = tests{checkers + "factories", "TestNoRents|TestTrees"}
	factoryRefusals = tests{checkers + "factories", "TestRefusals|TestLimits|TestTraps"}
	factoryDigest   = tests{checkers + "factories", "TestTheDigest"}
	factoryShop     = tests{checkers + "factories", "TestTheShopWithout"}
	factorySearch   = tests{"internal/factory/branch", "TestTheCheckerFollows|TestAProofPasses"}
	factoryConflict = tests{"internal/factory/conflict", "TestAConflictHasAProof"}
	longShop        = tests{"internal/shop/search", "HorizonsHaveProofs"}
)

func factoryModelFaults() []fault {
	return slices.Concat(
		guardsOf("factories/header.go", []guard{
			{"the digest forgets waits", factoryDigest, "before.Job+1, before.Wait)", "before.Job+1, 0)"},
			{"the digest forgets what is mounted", factoryDigest, "changes && m <", "false && m <"},
		}),
		guardsOf("factories/check.go", []guard{
			{"the aim is one too low", factoryLie, "lines, m, bound - 1}", "lines, m, bound - 2}"},
			{"costs count in a proof that there is no plan", factoryLie, "newModel(f, costless, budget)", "newModel(f, false, budget)"},
		}),
		guardsOf("factories/clock.go", []guard{
			{"a job may not end where a break begins", factoryLie, "c.walls[i] < start+length", "c.walls[i] <= start+length"},
			{"a job may not start where a break ends", factoryLie, "c.walls[i-1] > start", "c.walls[i-1] >= start"},
			{"no job runs across a pause", factoryLie, "for _, span := range breaks {", "for _, span := range closed {"},
			{"a break is like a pause", factoryRefusals, " && slices.Equal(c.walls, other.walls)", ""},
		}),
		guardsOf("factories/model.go", []guard{
			{"the horizon forgets waits", factoryLie, "wide(length+wait+", "wide(length+0*wait+"},
			{"the horizon forgets changeovers", factoryLie, "+max(own.time, common.time)", ""},
			{"any numbers fit", factoryRefusals, "|| !wide(problem.CostLimit).Above(", "&& !wide(problem.CostLimit).Above("},
			{"a milestone takes its first machine", factoryLie, "milestone.switching = min(milestone.switching, o.switching)", ""},
			{"a job never waits for its due date", factoryLie, "if o.alpha > 0 {", "if o.alpha < 0 {"},
			{"a job never waits for its previous start", factoryLie, "if o.move > 0 {", "if o.move < 0 {"},
			{"a previous machine has twins", factoryLie, " && a.switching == b.switching", ""},
			{"machines with other calendars are twins", factoryRefusals, "l.equals(other.clock) && ", ""},
		}),
		guardsOf("factories/changeovers.go", []guard{
			{"an entry for any family holds within one", factoryLie, " && (i == 0 || from != to)", " && i >= 0"},
			{"a first job needs a changeover from nothing", factoryLie, " && from != anyone", ""},
			{"changeovers keep the triangle inequality", factorySearch, "least.bridge(o.family, o.length)", "_ = o"},
		}),
		guardsOf("factories/curve.go", []guard{
			{"cost is linear across a pause", factorySearch, ", o.closes(end-1)-end)", ")"},
			{"cost is linear across a bend", factorySearch, "room = min(room, -past)", "room = min(room, 1-past)"},
		}),
		guardsOf("factories/prefix.go", []guard{
			{"a prefix forgets its cheaper ends", factorySearch, "if sum.at(sum.to) >= level.value {", "if sum.value >= level.value {"},
			{"two prefixes never cross", factoryTrees, "if a.at(to) > b.at(to) {", "if false {"},
			{"the sooner of two prefixes is lost", factoryTrees, "if len(p) == 0 || len(other) > 0 && other[0].from < p[0].from {", "if len(p) == 0 {"},
		}),
		guardsOf("factories/load.go", []guard{
			{"a full machine is overloaded", factoryRefusals, "excess.Sign() <= 0", "excess.Sign() < 0"},
			{"a job loads its machines twice", factoryLie, "if named[job.index] {", "if false {"},
			{"a job loads its machines with its last length", factoryRefusals, "min(least, o.length)", "o.length"},
		}),
		guardsOf("factories/derived.go", []guard{
			{"a job waits for its predecessor's greatest length", factoryShop, "least, _ := shop.LengthRange", "_, least := shop.LengthRange"},
			{"a conflict keeps its direct changeovers", factoryConflict, "detours.bridge(via, length)", "_, _ = via, length"},
		}),
	)
}

func factorySearchFaults() []fault {
	return slices.Concat(
		guardsOf("factories/search.go", []guard{
			{"any node closes", factoryLie, "if !refuted {", "if false {"},
			{"a leaf closes at the aim", factoryLie, "s.placedCost() > s.aim", "s.placedCost() >= s.aim"},
			{"jobs sleep on after their node", factoryLie, "s.wake(naps)", "_ = naps"},
			{"a job comes before its predecessors", factoryRefusals, "!s.isReady(job)", "!s.isOpen(job)"},
			{"kept nodes take no memory", factoryRefusals, "s.hold(s.kept[number].bytes())", "nil"},
			{"closed nodes keep their memory", factoryRefusals, "		s.held -= int64(held)\n", ""},
		}),
		guardsOf("factories/node.go", []guard{
			{"the jobs apart close at the aim", factoryLie, "n.costApart() > aim", "n.costApart() >= aim"},
			{"a job is never pushed by a waiting one", factorySearch, "time { return r.late }", "time { return r.early }"},
			{"twins swap after they have begun", factorySearch, " && f.count+own.count == 0", ""},
			{"twins swap though other families are mounted", factorySearch, " && other.lane.mounted == o.lane.mounted", ""},
			{"machines with other changeovers are twins", factorySearch, " && slices.EqualFunc(tables[i], tables[other.index], slices.Equal)", ""},
			{"a sleeping job never comes later", factoryLie, "after(f.detours, goesOn[o.lane.index])", "after(f.detours, !n.isAsleep(o))"},
		}),
		guardsOf("factories/like.go", []guard{
			{"a node is like one with other jobs", factoryRefusals, "old.open[j] != s.isOpen(job)", "false"},
			{"a node is like one with other families", factoryRefusals, "old.families[i] != s.family(lane) || ", ""},
			{"a node is like one that ends later", factoryRefusals, " || was[0].from > is[0].from", ""},
			{"a node is like one that readies a job later", factoryRefusals, "s.linked && old.ready[j] >", "false && old.ready[j] >"},
			{"a node is like one that costs one more", factorySearch, "if excess > 0 {", "if excess > 1 {"},
			{"an earliest timing is taken to cost the least", factorySearch, "r.cost(r.real(r.early), r.firstEnd)", "r.leastCost * 0"},
		}),
		guardsOf("factories/timing.go", []guard{
			{"any timing closes", factoryLie, "if !refuted {", "if false {"},
			{"a split skips a later start", factoryLie, "max(rest.first, at+1)", "max(rest.first, at+2)"},
			{"a split skips an earlier start", factoryLie, "min(rest.last, at-1)", "min(rest.last, at-2)"},
			{"flows may be negative", factoryRefusals, "0, math.MaxInt64)", "-1, math.MaxInt64)"},
			{"flows close at the aim", factoryRefusals, "!value.Above(wide(s.aim))", "wide(s.aim).Above(value)"},
			{"machines with other calendars share their working time", factorySearch, "if r.equals(other.clock) {", "if true {"},
		}),
	)
}

func factoryBoundFaults() []fault {
	return slices.Concat(
		guardsOf("factories/prices.go", []guard{
			{"prices close at the aim", factorySearch, "room.Sign() < 0", "room.Sign() <= 0"},
			{"a job sleeps one unit too soon", factorySearch, "wide(loss).Above(room)", "wide(loss+p.scale).Above(room)"},
			{"placed jobs earn their rewards", factorySearch, "if n.runs[j].option == nil {", "if j >= 0 {"},
			{"slack counts that a later start would use up", factoryRefusals, "from.end(from.late)", "from.end(from.early)"},
			{"tolls may be negative", factoryRefusals, "numbers(s.Reader, 2, 0,", "numbers(s.Reader, 2, -1,"},
			{"any scale fits", factoryRefusals, "int64(s.dearest))", "0)"},
		}),
		guardsOf("factories/paths.go", []guard{
			{"no changeover goes by way of a short job", factoryRefusals, "changes.byWayOf(short)", "changes.byWayOf(short[:0])"},
			{"no job comes first by way of a short one", factorySearch, "if hasShort && ", "if !hasShort && false && "},
			{"nothing runs after the grid", factorySearch, "beyond += min(p.best[i][p.cells], 0)", ""},
			{"lengths are rounded up to whole cells", factorySearch, "p.cellsIn(l.options[i].length)", "p.cellsIn(l.options[i].length+p.width-1)"},
		}),
		guardsOf("factories/grid.go", []guard{
			{"a job pays for the first start in its cell", factoryNetwork, "p.least(from, to))", "p.least(from, min(from, to)))"},
		}),
		guardsOf("factories/network.go", []guard{
			{"a network closes at the aim", factoryNetwork, "if !value.Above(", "if !value.Add(wide(scale)).Above("},
			{"a predecessor must end one unit sooner", factoryNetwork, "by - before.wait,", "by - before.wait - 1,"},
			{"no job runs loose", factoryNetwork, ".Add(wide(n.loose[j]))", ".Add(wide(n.loose[j] * 0))"},
		}),
		guardsOf("factories/capacity.go", []guard{
			{"a class pays the rent of no lane", factoryTrees, "int64(len(own))))", "int64(len(own)-1)))"},
			{"rent rises evenly across cells", factoryTrees, "min(startRoom, endRoom)", "min(startRoom, endRoom+never/2)"},
			{"a parent waits one unit longer", factoryTrees, "tree.plus(parent.wait,", "tree.plus(parent.wait+1,"},
			{"any job may be a parent", factoryRefusals, "if parent > 0 && p.parents[j].job == nil {", "if parent < 0 && p.parents[j].job == nil {"},
			{"any rates fit", factoryRefusals, "total > most || ", ""},
		}),
		guardsOf("factories/class.go", []guard{
			{"unlike lanes share a network", factoryRefusals, " || !l.isLike(own[0])", ""},
			{"a job may be in no state", factoryRefusals, ".leastFrom(0) <= c.aim", ".leastFrom(0) < 0"},
			{"a state may mix families", factoryRefusals, "!free && len(members) > 0 && members[0].family != o.family", "false"},
			{"any prices fit", factoryRefusals, "dearest = dearest.Add(wide(price))", "_ = price"},
			{"a state never follows itself", factoryNetwork, " || long[state] > 1", ""},
			{"a cut counts changeovers that end after it", factoryNetwork, "to-int(c.changes[state][next].time)", "to+2"},
			{"a cut forgets a job that runs into it", factoryRefusals, "m.charge(from-m.cells, to, -price)", "m.charge(from, to, -price)"},
			{"a cut forgets an idle lane", factoryRefusals, "c.idles[state].charge(from-1, from, -price)", ""},
			{"a start counts in a cell that is partly in time", factoryNetwork, "c.cellsIn(m.working(w.by+1)),", "c.cellsIn(m.working(w.by))+1,"},
			{"a job that costs the aim has no arc", factoryNetwork, "; least > c.aim {", "; least >= c.aim {"},
		}),
	)
}

func longShopFaults() []fault {
	return slices.Concat(
		guardsOf("shops/earnings.go", []guard{
			{"earnings close at a slack of 0", longShop, "bound) >= 0 {", "bound) > 0 {"},
			{"no machine waits before its early jobs", longShop, "if e.slope < 0 && (", "if false && ("},
			{"no job crosses a cut from its last moment", longShop, "to-1+e.length", "to-2+e.length"},
			{"jobs run by rising ratio", longShop, "return a.compare(b.ratio)", "return b.compare(a.ratio)"},
		}),
		guardsOf("shops/parts.go", []guard{
			{"parts may fall short by one", longShop, "count == 1 && aim >= 0", "count == 1 && aim > 0"},
			{"a job may be in two parts", factoryRefusals, "part.Jobs = -1,", "part.Jobs = j,"},
		}),
	)
}
