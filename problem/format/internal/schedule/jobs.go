package schedule

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// jobIndex finds jobs by name. It builds its tables only when asked, since a result of cddsolve needs neither.
type jobIndex struct {
	shop           *problem.Shop
	named          bool
	ruled          bool // the jobs are those of a factory
	exact, similar map[string]*namesakes
}

// namesakes are the jobs that share a name.
type namesakes struct {
	jobs   []int
	used   int
	differ bool // in anything but their place in the list, so that it matters which one is meant
}

func (x *jobIndex) table(key func(string) string) map[string]*namesakes {
	jobs := x.shop.Jobs
	byName := make(map[string]*namesakes, len(jobs))
	for j := range jobs {
		name := key(x.shop.Label(j))
		group := byName[name]
		if group == nil {
			group = &namesakes{}
			byName[name] = group
		}
		group.jobs = append(group.jobs, j)
		group.differ = group.differ || len(group.jobs) > 1 && (x.ruled || !areTwins(x.shop, group.jobs[0], j))
	}
	return byName
}

func areTwins(shop *problem.Shop, i, j int) bool {
	for m := range problem.Machine(shop.MachineCount()) {
		if shop.Length(i, m) != shop.Length(j, m) {
			return false
		}
	}
	a, b := shop.Jobs[i], shop.Jobs[j]
	return a.Alpha == b.Alpha && a.Beta == b.Beta && shop.DueOf(i) == shop.DueOf(j) && shop.Release(i) == shop.Release(j)
}

func (x *jobIndex) exactly(name string) *namesakes {
	if x.named && x.exact == nil {
		x.exact = x.table(func(name string) string { return name })
	}
	return x.exact[name]
}

func (x *jobIndex) similarly(name string) *namesakes {
	if x.named && x.similar == nil {
		x.similar = x.table(essence)
	}
	return x.similar[essence(name)]
}

func (x *jobIndex) knows(name string) bool {
	return x.named && (x.exactly(name) != nil || x.similarly(name) != nil)
}

// essence is what is left of a name after editors and spreadsheets have had their way with it.
func essence(name string) string {
	// A workbook replaces control characters.
	words := strings.FieldsFunc(norm.NFKC.String(name), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r >= unicode.ReplacementChar && r <= 0xFFFF
	})
	name = strings.ToLower(strings.Join(words, " "))
	if _, digits := number.Whole(name); digits {
		return "0" + strings.TrimLeft(name, "0")
	}
	return name
}

// pinned returns the job of an entry that gives its position, if the name bears that out.
func (x *jobIndex) pinned(e *entry) (int, bool) {
	j := int(e.position) - 1
	if j < 0 || j >= len(x.shop.Jobs) {
		return 0, false
	}
	label := x.shop.Label(j)
	return j, e.job == "" || e.job == label || essence(e.job) == essence(label) && x.exactly(e.job) == nil
}

// chooseIDs decides whether the entries give names or positions, by which reading explains more of them.
func (p *placer) chooseIDs() intake.JobIDs {
	if p.Options.JobIDs != "" {
		return p.Options.JobIDs
	}
	n := int64(len(p.Shop.Jobs))
	var names, positions int
	var zero, last, disagree bool
	for i := range p.claims.entries {
		e := &p.claims.entries[i]
		if _, pinned := p.jobs.pinned(e); pinned || e.job == "" {
			continue
		}
		if e.position != 0 && p.claims.own {
			return intake.ByName
		}
		group := p.jobs.exactly(e.job)
		if group != nil {
			names++
		}
		if position, ok := intake.PositionOf(e.job); ok && position <= n {
			positions, zero, last = positions+1, zero || position == 0, last || position == n
			disagree = disagree || group != nil && int64(group.jobs[0]) != position-1
		}
	}
	ids, base := intake.FromOne, 1
	if zero && !last && !p.claims.own {
		ids, base = intake.FromZero, 0
	}
	switch {
	case p.jobs.named && names >= positions && (!p.claims.own || positions == 0):
		if disagree && positions == names {
			p.Note(0, "took the numbers as job names, though they could be positions; pass --job-ids %s for those", ids)
		}
		return intake.ByName
	case p.jobs.named || ids == intake.FromZero:
		p.Note(0, "took the numbers as positions in the job list, from %d; pass --job-ids to change that", base)
	}
	return ids
}

// find returns the job that an entry means, or -1.
func (p *placer) find(e *entry, ids intake.JobIDs) (int, error) {
	if j, pinned := p.jobs.pinned(e); pinned {
		return j, nil
	}
	if ids != intake.ByName || !p.jobs.named {
		position, ok := intake.PositionOf(e.job)
		if ids != intake.FromZero {
			position--
		}
		if !ok || position < 0 || position >= int64(len(p.Shop.Jobs)) {
			return -1, nil
		}
		return int(position), nil
	}
	group := p.jobs.exactly(e.job)
	if group == nil {
		if group = p.jobs.similarly(e.job); group == nil {
			return -1, nil
		}
		p.Note(int(e.line), "took %s as job %s", message.Quote(e.job), message.Quote(p.Shop.Label(group.jobs[0])))
	}
	if group.differ {
		return 0, source.Errorf(int(e.line), "%d different jobs are called %s; refer to the jobs by position, or add a "+
			"column %s that counts from 1", len(group.jobs), message.Quote(e.job), own.PositionKey)
	}
	group.used++
	return group.jobs[min(group.used, len(group.jobs))-1], nil
}
