package schedule

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// pairNamesakes finds the job, or −1, of each entry of an earlier plan whose name several jobs or entries have. The
// positions in a result of cddsolve no longer tell, since rows may have come and gone.
func (p *placer) pairNamesakes() (map[*entry]int, error) {
	var groups []*namesakes
	rows, paired := map[*namesakes][]*entry{}, map[*entry]int{}
	for i := range p.claims.entries {
		e := &p.claims.entries[i]
		if _, pinned := p.jobs.pinned(e); pinned && !p.claims.own {
			continue
		}
		if group := p.jobs.exactly(e.job); group != nil {
			if rows[group] = append(rows[group], e); len(rows[group]) == 1 {
				groups = append(groups, group)
			}
		}
	}
	for _, group := range groups {
		if len(rows[group]) == 1 && len(group.jobs) == 1 {
			continue
		}
		entries, jobs := p.pairByLikeness(rows[group], slices.Clone(group.jobs), paired)
		switch {
		case len(entries) == 0 || len(jobs) == 0 && p.claims.own:
		case len(entries) == len(jobs) && p.claims.own:
			slices.SortFunc(entries, func(a, b *entry) int { return cmp.Compare(a.position, b.position) })
		case group.differ && len(jobs) > 1:
			return nil, source.Errorf(int(entries[0].line), "%s matches %d different jobs, such as numbers %d and %d of the job list; give each a name of its own",
				message.Quote(entries[0].job), len(jobs), jobs[0]+1, jobs[1]+1)
		case len(entries) > len(jobs) && !p.claims.own && len(jobs) > 0:
			return nil, p.errTwice(entries[1], entries[0], jobs[0])
		default:
			slices.Reverse(entries) // the first are the likeliest to be done
		}
		for i, e := range entries {
			if paired[e] = -1; i < len(jobs) {
				paired[e] = jobs[i]
			}
		}
	}
	return paired, nil
}

func (p *placer) errTwice(e, earlier *entry, j int) error {
	return source.Errorf(int(e.line), "%s here and %s in %s both match the job %s; keep one",
		message.Quote(e.job), message.Quote(earlier.job), p.At(int(earlier.line)).LineName(), message.Quote(p.Shop.Label(j)))
}

// pairByLikeness pairs each entry and job that are more like each other than like any other, and returns the rest.
func (p *placer) pairByLikeness(entries []*entry, jobs []int, paired map[*entry]int) ([]*entry, []int) {
	const mostPairs = 10_000
	for i := 0; i < len(entries) && len(entries)*len(jobs) <= mostPairs; i++ {
		e := entries[i]
		k := soleBest(jobs, func(j int) int { return p.likeness(e, j) })
		if k >= 0 && soleBest(entries, func(other *entry) int { return p.likeness(other, jobs[k]) }) == i {
			paired[e] = jobs[k]
			entries, jobs, i = slices.Delete(entries, i, i+1), slices.Delete(jobs, k, k+1), -1
		}
	}
	return entries, jobs
}

// soleBest returns the index of the one item with the highest score, or −1.
func soleBest[T any](items []T, score func(T) int) int {
	best, most := -1, -1
	for i, item := range items {
		if s := score(item); s > most {
			best, most = i, s
		} else if s == most {
			best = -1
		}
	}
	return best
}

// likeness counts the planner's own cells that an entry and a job share, such as the order's number. The length counts less.
func (p *placer) likeness(e *entry, j int) (score int) {
	for k, other := range p.claims.others {
		for i := range p.Shop.Carried {
			column := &p.Shop.Carried[i]
			if cell, _ := column.At(j); column.Heading == strings.TrimPrefix(other.title, "input_") && cell == e.other(k) {
				score += 2
			}
		}
	}
	length := quantity.Exact(e.values[entryEnd]).Sub(quantity.Exact(e.values[entryStart]))
	for m := range problem.Machine(p.Shop.MachineCount()) {
		if e.stated[entryStart] && e.stated[entryEnd] && length == quantity.Exact(p.Shop.Units.Time(p.Shop.Length(j, m))) {
			return score + 1
		}
	}
	return score
}
