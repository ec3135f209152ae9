package main

import "slices"

// The faults of the version 2 checker: at least one for each guard. The lying prover must catch those that let a false
// bound pass, but for a start that the rents forget to try. The others break a rule of the format, or a limit.
func shopCheckerFaults() []fault {
	return slices.Concat(shopTreeFaults(), shopModelFaults(), shopRentFaults(), shopGraphFaults(), shopPriceFaults())
}

var (
	shopLie      = tests{checkers + "shops", "TestALyingProver"}
	shopTruth    = tests{checkers + "shops", "TestPricesApply|TestTheSameProver|TestFrozen"}
	shopRefusals = tests{checkers + "shops", "TestRefusals"}
	shopMemory   = tests{checkers + "shops", "TestLimitsOnMemory"}
	shopTime     = tests{checkers + "shops", "TestLimitsOnTime"}
	shopDigest   = tests{checkers + "shops", "TestTheDigest"}
	shopGraph    = tests{checkers + "shops", "TestAGraph"}
	shopPeers    = tests{checkers + "shops", "TestForerunners"}
	shopTilts    = tests{checkers + "shops", "TestTheSolversTilts"}
	shopCharges  = tests{checkers + "shops", "TestTheLeastCharge"}
)

func shopTreeFaults() []fault {
	return slices.Concat(
		guardsOf("shops/header.go", []guard{
			{"any digest will do", shopDigest, `fmt.Sprint(shop.MachineCount()), digest); err != nil {`, `fmt.Sprint(shop.MachineCount()), digest); err != nil && lines.More() {`},
			{"the digest forgets releases", shopDigest, "shop.DueOf(j).To, shop.Release(j))", "shop.DueOf(j).To, 0)"},
			{"the digest forgets unlike lengths", shopDigest, "lengths = shop.Terms[j].Lengths", ""},
			{"the bound may be negative", shopRefusals, "LastNumber(0, int64(problem.CostLimit))", "LastNumber(-1, int64(problem.CostLimit))"},
			{"the digest ignores the time", shopTime, "digest(shop, budget.Err)", "digest(shop, func() error { return nil })"},
		}),
		guardsOf("shops/check.go", []guard{
			{"the aim is one too low", shopLie, "aim := bound - 1 - instantCost(shop)", "aim := bound - 2 - instantCost(shop)"},
			{"an aim of 0 needs no steps", shopLie, "if aim < 0 {", "if aim <= 0 {"},
			{"rents close at a slack of 0", shopLie, "c.rents.slack(c.aim) >= 0:", "c.rents.slack(c.aim) > 0:"},
			{"any word builds", shopRefusals, `case step != "build":`, `case false:`},
			{"the last case closes with a graph", shopLie, `&& c.graph == nil && len(c.later) == 0 {`, `&& len(c.later) == 0 {`},
			{"the first closed case ends the proof", shopLie, `&& c.graph == nil && len(c.later) == 0 {`, `&& c.graph == nil {`},
			{"an earlier case closes with a graph", shopLie, "if c.graph != nil {", "if c.graph != nil && len(c.later) == 0 {"},
			{"a case forgets the memory of its tilts", shopMemory, " + s.prices.tiltBytes()", ""},
			{"an unknown step passes", shopRefusals, `return errors.New("there is no such step here")`, "return nil"},
			{"a step may aim one too low", shopLie, "problem.Cost(aim) < c.aim {", "problem.Cost(aim)+1 < c.aim {"},
			{"there is a job 0", shopRefusals, "c.Number(1, int64(len(c.model.jobs)))", "c.Number(0, int64(len(c.model.jobs)))"},
			{"there is one more job", shopRefusals, "c.Number(1, int64(len(c.model.jobs)))", "c.Number(1, int64(len(c.model.jobs))+1)"},
			{"there is one more class", shopRefusals, "c.part(1, int64(len(c.model.classes)),", "c.part(1, int64(len(c.model.classes))+1,"},
			{"a step may have more words", shopRefusals, "if err := c.EndLine(); err != nil || c.graph == nil {", "if err := error(nil); c.graph == nil {"},
			{"labels outlive their graph", shopTruth, "c.graph, c.labels = g, nil", "c.graph = g"},
			{"two parts leave a gap", shopLie, "|| !inFirst(&g.offers[v], value) })", "|| !inFirst(&g.offers[v], value) && !inFirst(&g.offers[v], value+1) })"},
			{"the second part is empty", shopLie, "append(c.later, second)", "append(c.later, subcase{})"},
			{"waiting cases take no memory", shopMemory, "c.limits.held += second.bytes()", ""},
			{"closed cases keep their memory", shopMemory, "c.limits.held -= c.bytes()", ""},
			{"steps go on past the limits", shopTime, "if err = c.limits.allow(c.workBytes()); err == nil {", "if err == nil {"},
			{"what is held does not count", shopMemory, "l.Fits(l.held + bytes)", "l.Fits(bytes)"},
			{"no step looks at the time", shopTime, "return l.Err()", "return nil"},
		}),
	)
}

func shopModelFaults() []fault {
	return slices.Concat(
		guardsOf("shops/model.go", []guard{
			{"a job gains after its window opens", shopLie, "if end < j.due.From {", "if end <= j.due.From {"},
			{"a job loses nothing as its window closes", shopLie, "if end < j.due.To {", "if end <= j.due.To {"},
			{"a job cannot end at a break", shopLie, "to <= c.open[later-1].To", "to < c.open[later-1].To"},
			{"a job cannot start after a break", shopLie, "c.open[i].From > from", "c.open[i].From > from || c.open[i].From == from && i > 0"},
			{"an instant job is late too soon", shopLie, "shop.Release(j)-shop.DueOf(j).To", "shop.Release(j)-shop.DueOf(j).From"},
			{"a job is instant only on all machines", shopLie, "least, _ := shop.LengthRange(j)", "_, least := shop.LengthRange(j)"},
			{"jobs that may be late for nothing stay", shopTruth, "if given.Beta > 0 {", "if given.Beta > 1 {"},
			{"the horizon forgets releases", shopLie, "max(latest, shop.DueOf(j).To, shop.Release(j))", "max(latest, shop.DueOf(j).To)"},
			{"the horizon forgets breaks", shopCharges, "latest = max(latest, b.To)", "_ = b"},
			{"the horizon may reach 2^61", shopRefusals, "m.horizon >= 1<<61 ||", "m.horizon > 1<<61 ||"},
			{"costs may reach 2^62", shopRefusals, "(1<<62-1)/int64(m.horizon)", "(1<<62)/int64(m.horizon)"},
			{"only lateness can overflow", shopRefusals, "weight += max(given.Alpha, given.Beta)", "weight += given.Beta"},
			{"a release is no cut", shopLie, "m.cuts = append(m.cuts, j.release)", ""},
			{"a window's opening is no cut", shopLie, "if j.alpha > 0 {", "if j.alpha > 1 {"},
			{"a window's closing is no cut", shopLie, "m.cuts = append(m.cuts, j.due.To)", "_ = j"},
			{"a break's beginning is no cut", shopLie, "append(m.cuts, b.From, b.To)", "append(m.cuts, b.To)"},
			{"a break's end is no cut", shopLie, "append(m.cuts, b.From, b.To)", "append(m.cuts, b.From)"},
			{"waiting ends one too soon", shopLie, "m.settled = slices.Max(m.cuts)", "m.settled = max(slices.Max(m.cuts)-1, 0)"},
			{"a break stops every machine", shopLie, "if b.Stops(machine) {", "if b.From < b.To {"},
			{"a break of no length stops a job", shopLie, "if b.Stops(machine) {", "if b.Machine < 0 || b.Machine == machine {"},
			{"an open stretch of 1 is lost", shopLie, "if free < b.From {", "if free+1 < b.From {"},
			{"a short break ends the long one around it", shopCharges, "free = max(free, b.To)", "free = b.To"},
			{"classes ignore lengths", shopLie, "slices.Equal(c.lengths, own.lengths) && ", ""},
			{"classes ignore breaks", shopLie, " && slices.Equal(c.open, own.open)", ""},
			{"a class has one machine", shopLie, "m.classes[at].machines++", "m.classes[at].machines = 1"},
			{"a barred job lowers the load", shopLie, "own.load+max(length, 0)", "own.load+length"},
			{"jobs take no memory", shopMemory, "128*int64(len(shop.Jobs)) + ", ""},
			{"classes take no memory", shopMemory, "limits.held += 8*int64(len(own.lengths)) + 16*int64(len(own.open))", ""},
		}),
		guardsOf("shops/rules.go", []guard{
			{"the last start is one too soon", shopLie, "/problem.Time(c.machines)", "/problem.Time(c.machines) - 1"},
			{"all machines share the load of a class", shopLie, "/problem.Time(c.machines)", "/problem.Time(m.machines)"},
			{"no run ends at a cut", shopLie, "union(spare[:0], after, before, 0, last)", "union(spare[:0], after, nil, 0, last)"},
			{"no run begins at a cut", shopLie, "union(spare[:0], after, before, 0, last)", "union(spare[:0], nil, before, 0, last)"},
			{"the last time is lost", shopLie, "newest < t && t <= last", "newest < t && (t < last || t == 0)"},
			{"times take no memory", shopMemory, "48 * int64(len(after)+len(before))", "0"},
			{"ratios rise", shopLie, "cmp.Compare(int64(b.slope)*int64(a.length), int64(a.slope)*int64(b.length))", "cmp.Compare(int64(a.slope)*int64(b.length), int64(b.slope)*int64(a.length))"},
			{"the order breaks ties against the exchange", shopLie, "cmp.Compare(a.job, b.job)", "cmp.Compare(b.job, a.job)"},
			{"a machine waits only once", shopLie, "return second == wait", "return false"},
			{"no job waits to be on time", shopLie, "b.slope(at+c.lengths[second]-1) < 0", "b.slope(at+c.lengths[second]) < 0"},
			{"no job waits for its release", shopLie, " || b.release == at", ""},
			{"no job waits for a break to end", shopLie, " || !c.isOpen(at-1, at)", ""},
			{"no machine rests after a job in its window", shopLie, "m.jobs[first].slope(at) >= 0", "m.jobs[first].slope(at) > 0"},
			{"no early job ends at a break", shopLie, " || !c.isOpen(at, at+1)", ""},
			{"an exchange may pass a release", shopLie, "if begin < b.release {", "if begin+1 < b.release {"},
			{"a tie forbids both orders", shopLie, " || saving == 0 && first < second", ""},
			{"a loss of 1 counts as a tie", shopLie, "return saving < 0 || saving == 0 &&", "return saving < -1 || saving <= 0 &&"},
		}),
	)
}

func shopRentFaults() []fault {
	return guardsOf("shops/rents.go", []guard{
		{"the shift of rents has no limit", shopRefusals, "c.Number(0, mostShift)", "c.Number(0, mostShift+1)"},
		{"the origin may be negative", shopRefusals, "c.Number(0, 1<<61)", "c.Number(-1, 1<<61)"},
		{"cells may be wider", shopRefusals, "c.Number(0, 61)", "c.Number(0, 62)"},
		{"cells may pass 2^62", shopRefusals, "1<<62>>width", "1<<62"},
		{"a rate may be negative", shopRefusals, "c.Number(0, int64(rentCap))", "c.Number(-1, int64(rentCap))"},
		{"only single rates are capped", shopRefusals, "(rentCap-total)>>c.rents.width", "rentCap>>c.rents.width"},
		{"rates take no memory", shopMemory, "c.limits.hold(16)", "c.limits.hold(0)"},
		{"time before the cells has a rent", shopCharges, "max(t-r.origin, 0)\n", "max(t-r.origin, r.origin-t)\n"},
		{"the last cell's rent comes at once", shopCharges, "cell >= problem.Time(len(sums)-1)", "cell >= problem.Time(len(sums)-2)"},
		{"a scaled cost is not capped", shopLie, "min(scaled(j.cost(end)), rentCap>>r.shift)", "scaled(j.cost(end))"},
		{"the rents ignore the time", shopTime, "if err := limits.Err(); err != nil {", "if err := error(nil); err != nil {"},
		{"only the last class counts", shopCharges, "least = min(least, r.leastWithin(", "least = min(2*rentCap, r.leastWithin("},
		{"one machine of a class pays rent", shopLie, "-c.machines, r.until(", "-1, r.until("},
		{"the first start is not tried", shopCharges, "\ttry(first)\n", ""},
		{"the last start is not tried", shopCharges, "\ttry(last)\n", ""},
		{"the window's opening is not tried", shopCharges, "try(j.due.From - length)", ""},
		{"the window's closing is not tried", shopCharges, "try(j.due.To - length)", ""},
		{"no start at a cell's edge is tried", shopCharges, "try(r.origin + edge<<r.width)", ""},
		{"no end at a cell's edge is tried", shopCharges, "try(r.origin + edge<<r.width - length)", ""},
		{"the last edge is not tried", shopCharges, "edge <= lastEdge", "edge < lastEdge"},
		{"a slack of 0 counts as none", shopLie, "slack.Sign() < 0", "slack.Sign() <= 0"},
		{"a great slack wraps", shopLie, "slack.Cmp(big.NewInt(int64(mostSlack))) > 0", "false"},
	})
}

func shopGraphFaults() []fault {
	return slices.Concat(
		guardsOf("shops/graph.go", []guard{
			{"an offer that leads nowhere ends its chain", shopLie, "return o.skip", "return dead"},
			{"skips reach no offer", shopLie, "reached[o.take], reached[o.skip] = true, true", "reached[o.take] = true"},
			{"the first job is never on offer", shopLie, "if o.job >= 0 {", "if o.job > 0 {"},
			{"a class may have no path", shopGraph, "slices.Contains(g.roots, dead) || ", ""},
			{"offers take no memory", shopMemory, "l.allow(int64(count) * workPerOffer)", "l.allow(0)"},
		}),
		guardsOf("shops/build.go", []guard{
			{"rents leave no graph at a slack of 0", shopLie, "c.rents.slack(c.aim) < 0", "c.rents.slack(c.aim) <= 0"},
			{"the piece at the last time is lost", shopLie, "if cut <= end {", "if cut < end {"},
			{"no job crosses a cut by 1", shopLie, "nextCut-t.length+1, cut)", "nextCut-t.length+2, cut)"},
			{"no job crosses from 1 before a cut", shopLie, ", nextCut-1); err", ", nextCut-2); err"},
			{"no job ends at a cut", shopLie, "t, cut, nextCut-t.length); err", "t, cut, nextCut-t.length-1); err"},
			{"no job crosses a cut into its window", shopLie, "nextCut, early, level, late)", "nextCut, early, late)"},
			{"the wait comes before jobs that cost nothing", shopLie, "b.addIdling(cut, nextCut)\n\tif err := b.addInside(cut, nextCut, level, late)", "_ = b.addInside(cut, nextCut, level)\nb.addIdling(cut, nextCut)\nif err := b.addInside(cut, nextCut, late)"},
			{"the wait comes after the early jobs", shopLie, "if err := b.addInside(cut, nextCut, early); err != nil {\n\t\treturn err\n\t}\n\tb.addIdling(cut, nextCut)", "b.addIdling(cut, nextCut)\n_ = b.addInside(cut, nextCut, early)"},
			{"late jobs come after those that cost nothing", shopLie, "cut, nextCut, level, late)", "cut, nextCut, late, level)"},
			{"early jobs run in the order of late ones", shopLie, "return -j.alpha", "return j.beta"},
			{"no job starts at its release", shopLie, "max(first, j.release)", "max(first, j.release+min(j.release, 1))"},
			{"a layer of one start is lost", shopLie, "if first > last {", "if first >= last {"},
			{"no job may cost the aim", shopLie, "j.cost(end) > b.aim", "j.cost(end) >= b.aim"},
			{"no place may use all the slack", shopLie, "b.rents.least[t.job] <= b.slack", "b.rents.least[t.job] < b.slack"},
			{"a place pays its whole charge", shopLie, "-b.rents.least[t.job] <=", " <="},
			{"jobs run through breaks", shopTruth, " && c.isOpen(start, end)", ""},
			{"no wait ends at the settled time", shopLie, "times[at] < b.model.settled", "times[at]+1 < b.model.settled"},
			{"no wait leaves a piece", shopLie, "min(end, len(times)-1) - 1", "min(end, len(times)-1) - 2"},
			{"each of two machines runs every job", shopLie, "b.model.machines > 1 ||", "b.model.machines > 2 ||"},
			{"an only machine must idle", shopLie, "times[at] >= b.model.classes[k].load", "times[at] > b.model.classes[k].load"},
			{"turns take no memory", shopMemory, " + 100*int64(len(m.jobs))", ""},
			{"waits take no memory", shopMemory, "return b.limits.allowOffers(len(b.offers))\n}\n\n// addInside", "return nil\n}\n\n// addInside"},
			{"a layer takes no memory", shopMemory, "\t}\n\treturn b.limits.allowOffers(len(b.offers))\n}\n\n// addIdling", "\t}\n\treturn nil\n}\n\n// addIdling"},
		}),
		guardsOf("shops/pair.go", []guard{
			{"pairs are made from the front", shopLie, "cmp.Compare(b.time, a.time)", "cmp.Compare(a.time, b.time)"},
			{"a link is shared whatever its tail", shopTruth, "l.copy == dead || l.tail != head", "l.copy == dead"},
			{"the rules are those of the first class", shopLie, "m.mayMeet(&m.classes[at.class],", "m.mayMeet(&m.classes[0],"},
			{"no machine begins with a wait", shopLie, "chain(func(rank) bool { return true })", "chain(func(j rank) bool { return j != wait })"},
			{"pairs take no memory", shopMemory, "limits.allowOffers(len(g.offers) + len(out.offers))", "limits.allowOffers(0)"},
			{"junctions take no memory", shopMemory, "limits.hold(bytesPerJunction)", "limits.hold(0)"},
		}),
	)
}

func shopPriceFaults() []fault {
	return slices.Concat(
		guardsOf("shops/prices.go", []guard{
			{"the shift of prices has no limit", shopRefusals, "c.Number(0, mostShift)", "c.Number(0, mostShift+1)"},
			{"a price may be too high", shopRefusals, ", int64(mostValue))", ", int64(mostValue)+1)"},
			{"a price may be too low", shopRefusals, "c.Number(-int64(mostValue),", "c.Number(-int64(mostValue)-1,"},
			{"prices close at a slack of 0", shopLie, "c.labels.bound) < 0 {", "c.labels.bound) <= 0 {"},
			{"an offer's scaled cost may wrap", shopRefusals, "scaled(o.cost) > mostValue>>p.shift", "false"},
			{"a path's value may be too low", shopRefusals, "toGo[v] < -mostValue || ", ""},
			{"a path's value may be too high", shopRefusals, " || toGo[v] > mostValue", ""},
			{"the first job has no price", shopLie, "if o.job >= 0 {", "if o.job > 0 {"},
			{"the best path never skips", shopLie, "min(taken, toGo[o.skip])", "taken"},
			{"one machine of a class has a path", shopLie, "g.model.classes[k].machines, toGo[root]", "min(g.model.classes[k].machines, 1), toGo[root]"},
			{"a step needs no prices", shopRefusals, "if c.prices == nil {", "if false {"},
			{"a capped slack passes for the true one", shopRefusals, "if slack == mostSlack {", "if false {"},
			{"a drop keeps the last way in, not the best", shopLie, "min(lost[o.take], lost[v]+l.losses[v].take)", "lost[v] + l.losses[v].take"},
			{"a drop takes what loses just the slack", shopLie, "l.losses[v].take <= slack", "l.losses[v].take < slack"},
		}),
		guardsOf("shops/watch.go", []guard{
			{"65 jobs can be watched", shopRefusals, "len(watched) < mostWatched", "len(watched) <= mostWatched"},
			{"a job can be watched twice", shopRefusals, "if slices.Contains(watched, j) {", "if false {"},
			{"watched jobs share a bit", shopLie, "w.bits[j] = 1 << i", "w.bits[j] = 1 << (i / 2)"},
			{"a watch does not look past a skip", shopLie, " | w.ahead[o.skip]", ""},
			{"a watch does not look past a take", shopLie, " | w.ahead[o.take]", ""},
			{"a watch takes what loses just the slack", shopLie, "if lost > w.slack ||", "if lost >= w.slack ||"},
			{"each of two machines runs every watched job", shopLie, "w.model.machines == 1 &&", "w.model.machines <= 2 &&"},
			{"visits with fewer jobs left stand in", shopLie, "known.left == left", "known.left&^left == 0"},
			{"a visit keeps its first loss", shopLie, "known.lost = min(known.lost, lost)", ""},
			{"copying visits ignores the time", shopTime, "if err := limits.Err(); err != nil {", "if err := error(nil); err != nil {"},
			{"visits take no memory", shopMemory, "limits.allowOffers(size + len(w.visits))", "limits.allowOffers(0)"},
		}),
		guardsOf("shops/sweep.go", []guard{
			{"a sweep aims one too low", shopLie, "c.replacePriced(c.aim,", "c.replacePriced(c.aim-1,"},
			{"a sweep does not look past a skip", shopLie, " | s.aheadOf(o.skip)[w]", ""},
			{"a sweep does not look past a take", shopLie, "s.aheadOf(o.take)[w] | ", ""},
			{"a state visits a node once", shopLie, "\t\tclear(states)\n", "\t\tv--\n"},
			{"the worst of like states stays", shopLie, "slices.SortFunc(states, slices.Compare)", "slices.SortFunc(states, func(a, b state) int { return slices.Compare(b, a) })"},
			{"states with other jobs are alike", shopLie, "a[:len(a)-1], b[:len(b)-1]", "a[:len(a)-2], b[:len(b)-2]"},
			{"a move may not use all the slack", shopLie, "return scaled(st[len(st)-1]) <= s.slack", "return scaled(st[len(st)-1]) < s.slack"},
			{"a take may not use all the slack", shopLie, "+loss.take <= s.slack", "+loss.take < s.slack"},
			{"the top machine cannot finish a job", shopLie, "if machine == s.machines {", "if machine == max(s.machines-1, 1) {"},
			{"all machines skip with the top one", shopLie, "machine >= 0 && node(st[machine]) == v;", "machine >= 0 && node(st[machine]) != done;"},
			{"a plan that is found is no fault", shopLie, "return errPlan", "return nil"},
			{"the jobs ahead take no memory", shopMemory, "(workPerOffer+16*int64(words))", "workPerOffer"},
			{"states take no memory", shopMemory, "s.limits.hold(bytesPerWord * int64(cap(s.waiting[top])-before))", "s.limits.hold(0 * int64(before))"},
			{"a sweep forgets the memory of its tilts' lines", shopMemory, " + l.tiltBytes()", ""},
			{"a sweep tries tilts without a look at the time", shopTime, "err = s.limits.Err(); err == nil && ", ""},
		}),
		guardsOf("shops/tilts.go", []guard{
			{"a tilt needs no prices", shopRefusals, "if c.prices == nil {", "if false {"},
			{"a tilt's first node may wrap", shopRefusals, "math.MaxInt32", "math.MaxInt32+1"},
			{"a tilt may end before it begins", shopRefusals, "c.Number(0, first)", "c.Number(0, first+1)"},
			{"a tilt's move may be too high", shopRefusals, "c.Number(-most, most)", "c.Number(-most, most+1)"},
			{"a tilt's move may be too low", shopRefusals, "c.Number(-most, most)", "c.Number(-most-1, most)"},
			{"a tilt may have more words", shopRefusals, "return c.EndLine()", "return nil"},
			{"a tilt's values may be too large", shopRefusals, "moved.label(s.graph)\n\tif err != nil {\n\t\treturn err", "moved.label(s.graph)\n\tif err != nil {\n\t\treturn nil"},
			{"a tilt's gain may be too high", shopRefusals, "max(t.gains[v], -t.gains[v])", "-t.gains[v]"},
			{"a tilt's gain may be too low", shopRefusals, "max(t.gains[v], -t.gains[v])", "t.gains[v]"},
			{"a tilt's gains may add up too far", shopRefusals, "mostValue/scaled(s.machines)", "mostValue"},
			{"a tilt's gains are for the opposite move", shopLie, "moved.ofJob[j] += move", "moved.ofJob[j] -= move"},
			{"a tilt moves the prices for good", shopLie, "slices.Clone(s.ofJob)", "s.ofJob"},
			{"a tilt's gains keep the old value", shopLie, "t.gains[v] -= s.toGo[v]; ", ""},
			{"a tilt forgets the lowest machine", shopLie, "st[:s.machines]", "st[1:s.machines]"},
			{"a tilt refutes a state at the slack", shopLie, "loss > s.slack", "loss >= s.slack"},
			{"a tilt's sum keeps jobs that have run", shopLie, "t.sum -= t.moves[64*w+bits.TrailingZeros64(fewer)]", ""},
			{"a tilt's sum forgets its set", shopLie, "t.left[w] = word", ""},
			{"a tilt's sum adds the first word's moves", shopLie, "64*w+bits.TrailingZeros64(more)", "bits.TrailingZeros64(more)"},
			{"a tilt's sum takes off the first word's moves", shopLie, "64*w+bits.TrailingZeros64(fewer)", "bits.TrailingZeros64(fewer)"},
			{"tilts refute nothing", shopTilts, "return true", "return false"},
			{"tilts are taken up from the lowest", shopTilts, "cmp.Compare(b.first, a.first)", "cmp.Compare(a.first, b.first)"},
			{"the lines of tilts take no memory", shopMemory, "int64(len(p.tilts)) *", "0 *"},
			{"a tilt's gains take no memory", shopMemory, "s.limits.hold(bytes)", "s.limits.hold(0)"},
			{"a tilt never ends", shopMemory, "return t.last > v", "return false"},
			{"a tilt's memory is never given back", shopMemory, "s.limits.held -= bytes *", "s.limits.held -= 0 *"},
		}),
		guardsOf("shops/peers.go", []guard{
			{"peers need one length on the first class only", shopLie, "c.lengths[j] != length", "c.lengths[j] != length && c.lengths[j] == problem.Barred"},
			{"a peer may be barred from a machine", shopLie, "c.lengths[j] != length", "c.lengths[j] != length && c.lengths[j] != problem.Barred"},
			{"peers may differ in length", shopLie, "ofLength[length] = append(ofLength[length], rank(j))", "ofLength[length/2] = append(ofLength[length/2], rank(j))"},
			{"a peer may end before the job", shopLie, "ends.From <= end ||", "ends.From == end ||"},
			{"a peer may end with the job", shopLie, "ends.From <= end ||", "ends.From < end || j == peer ||"},
			{"a peer may move before its release", shopLie, "start < b.release", "start+1 < b.release"},
			{"a peer's last end is not tried", shopPeers, "{ends.From, ends.To, b.due", "{ends.From, b.due"},
			{"a peer's early ends are not tried", shopPeers, "{ends.From, ends.To, b.due.From,", "{ends.To,"},
			{"the closing of a peer's window is not tried", shopPeers, "b.due.From, b.due.To}", "b.due.From}"},
			{"peers break ties against the exchange", shopLie, "saving == 0 && j < peer", "saving == 0 && j > peer"},
			{"between peers a loss of 1 counts as a tie", shopLie, "saving < 0 || saving == 0 &&", "saving < -1 || saving <= 0 &&"},
			{"a peer's first end is that of its last offer", shopPeers, "From: min(ends[o.job].From, end)", "From: end"},
			{"a peer's last end is that of its last offer", shopLie, "To: max(ends[o.job].To, end)", "To: end"},
			{"finding forerunners ignores the time", shopTime, "if err := s.limits.Err(); err != nil {", "if err := error(nil); err != nil {"},
		}),
	)
}
