package construct

import "github.com/cddsolve/cddsolve/problem"

// overtake reorders wishes that ignore the releases. A job that is not yet released would hold up all that follow it,
// so the first one that is released takes its turn. The machines stay as busy as the wishes had them.
func (o outline) overtake(wishes []Wish) []Wish {
	var (
		byRelease = ByTime(len(wishes), func(i int) problem.Time { return o.jobs[wishes[i].Job].Release })
		reordered = make([]Wish, len(wishes))
		released  queue
		// The pooled machine is free at clock + rest/machines.
		clock, rest problem.Time
	)
	release := func() problem.Time { return o.jobs[wishes[byRelease[0]].Job].Release }
	for turn := range wishes {
		clock = max(clock, wishes[turn].Start)
		if len(released) == 0 {
			clock = max(clock, release())
		}
		for ; len(byRelease) > 0 && release() <= clock; byRelease = byRelease[1:] {
			released.push(waiter{index: byRelease[0], tiebreak: -byRelease[0]})
		}
		i := released.pop()
		reordered[turn] = Wish{Job: wishes[i].Job, Start: min(clock, wishes[i].Start), Machine: wishes[i].Machine}
		rest += o.jobs[wishes[i].Job].Length
		clock, rest = clock+rest/o.machines, rest%o.machines
	}
	return reordered
}
