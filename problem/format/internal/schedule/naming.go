package schedule

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// An otherColumn has a heading that does not say "job", though its cells may show that it names the jobs.
type otherColumn struct {
	column int
	title  string
	isRank bool
}

// findNames looks at what the columns hold. No vocabulary knows every heading for a job, and times that are given to
// the wrong jobs make a wrong cost without any fault.
func (p *placer) findNames() error {
	entries := p.claims.entries
	if len(entries) == 0 || len(p.claims.others) == 0 || slices.ContainsFunc(entries, func(e entry) bool { return e.position != 0 }) {
		return nil
	}
	best, most := -1, max(p.knownAmong(func(e *entry) string { return e.job }), p.fewKnown(len(entries)))
	named := entries[0].job != ""
	for k, other := range p.claims.others {
		// Numbers may be names by chance, so they do not replace a column that is headed as the jobs.
		numeric := number.Is(entries[0].other(k))
		if known := p.knownAmong(func(e *entry) string { return e.other(k) }); known > most && (!numeric || !named && (!other.isRank || p.passesCount(k))) {
			best, most = k, known
		}
	}
	if best >= 0 {
		p.Note(0, "took the column %s as the jobs, since it holds their names", message.Quote(p.claims.others[best].title))
		for i := range entries {
			entries[i].job = entries[i].other(best)
			entries[i].stated[entryRank] = entries[i].stated[entryRank] && !p.claims.others[best].isRank
		}
		return nil
	}
	for k, other := range p.claims.others {
		switch {
		case named:
		case other.isRank && entries[0].stated[entryRank]:
			return source.Errorf(int(entries[0].line), "%s could be a job or its place in the order; pass --columns name=HEADING for the former",
				message.Quote(entries[0].other(k)))
		case p.couldName(k):
			return source.Errorf(int(entries[0].line), "no column is headed job, and %s could hold the jobs; pass --columns name=%d "+
				"if it does, or else remove that column", message.Quote(other.title), other.column+1)
		}
	}
	return nil
}

func (e *entry) other(k int) string {
	if e.extra == nil || k >= len(e.extra.others) {
		return ""
	}
	return e.extra.others[k]
}

// passesCount tells the numbers of orders from places in a sequence, which go no higher than the number of jobs.
func (p *placer) passesCount(k int) bool {
	return slices.ContainsFunc(p.claims.entries, func(e entry) bool {
		place, _ := intake.PositionOf(e.other(k))
		return place > int64(len(p.Shop.Jobs))
	})
}

// knownAmong counts the different names of jobs in a column.
func (p *placer) knownAmong(text func(*entry) string) int {
	known := map[string]bool{}
	for i := range p.claims.entries {
		if name := text(&p.claims.entries[i]); p.jobs.knows(name) {
			known[name] = true
		}
	}
	return len(known)
}

// couldName reports whether a column has a different word or position in each row, and is not just their count.
func (p *placer) couldName(k int) bool {
	seen := map[string]bool{}
	first, _ := intake.PositionOf(p.claims.entries[0].other(k))
	counts := true
	for i := range p.claims.entries {
		text := p.claims.entries[i].other(k)
		position, whole := intake.PositionOf(text)
		if text == "" || seen[text] || whole && position > int64(len(p.Shop.Jobs)) || !whole && number.Is(text) {
			return false
		}
		seen[text], counts = true, counts && whole && position == first+int64(i)
	}
	return !counts && len(seen) > 1
}
