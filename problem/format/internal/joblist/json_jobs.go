package joblist

import (
	"errors"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// readJSONJobs reads one object for each job. If keyed, a name comes before each.
func (c *collector) readJSONJobs(items jsonview.Cursor, keyed bool) error {
	var rec intake.Record
	var s *assemble.Source
	var rules assemble.StatedJob
	c.capacity = min(items.MostObjects(), problem.MaxJobs)
	penalties := map[bool]bool{} // whether some job has them, and whether some job lacks them
	given := c.Given(claim.Table{}, c.settings)
	mayBeFree, wasFree := c.allowsFreeJobs(items, given), false
	for number := 1; ; number++ {
		var name jsonview.Value
		if keyed {
			name, _ = items.Next()
		}
		item, more := items.Next()
		if !more {
			break
		}
		if !item.IsObject() {
			return source.Errorf(item.Line(), "job %d should be an object like {\"p\": 5, \"alpha\": 1, \"beta\": 2}", number)
		}
		changed, err := rec.Load(c.Reader, item)
		if err != nil {
			return err
		}
		if c.factory {
			rules = assemble.StatedJob{}
			if err := take(&rec, rules.Member); err != nil {
				return source.Errorf(rec.Row.Line, "job %d: %w", number, err)
			}
		}
		if free := mayBeFree && c.makeFree(&rec); changed || free != wasFree {
			wasFree = free
			if s, err = c.sourceOfKeys(&rec, given, keyed); err == nil && !free {
				if penalties[s.Has(schema.Alpha) || s.Has(schema.Beta)] = true; len(penalties) > 1 && (!given.EarlyCost || !given.LateCost) {
					err = errors.New("some jobs have penalties and others have none; give those --early-cost and --late-cost")
				}
			}
			if err != nil {
				return source.Errorf(rec.Row.Line, "job %d: %w", number, err)
			}
		}
		if c.factory {
			if err := c.refuseJobKeys(&rec, s, rules); err != nil {
				return source.Errorf(rec.Row.Line, "job %d: %w", number, err)
			}
		}
		if keyed {
			rec.Row.Cells = append(rec.Row.Cells, name.Cell())
		}
		if err := c.addRow(s, &rec.Row, nil); err != nil {
			return err
		}
		if c.factory {
			c.current.StateJobRules(rules)
		}
	}
	if c.current == nil {
		return c.startList(0)
	}
	return nil
}

// mostSources bounds the sets of keys whose meaning is remembered.
const mostSources = 1000

// sourceOfKeys decides what the keys of a job mean, once for all jobs that have the same.
func (c *collector) sourceOfKeys(rec *intake.Record, given claim.Table, keyed bool) (*assemble.Source, error) {
	id := keySet{strings.Join(rec.Keys, "\x00"), strings.Join(given.Machines, "\x00"), given.EarlyCost, given.LateCost, given.Changeovers, keyed}
	if s := c.sources[id]; s != nil {
		return s, nil
	}
	columns, err := c.columnsOf(claim.Table{Titles: rec.Keys, Rows: []table.Row{rec.Row}, Noun: "key", Choice: c.Choice.Pairs()}, rec.Row.Line)
	if err != nil {
		return nil, err
	}
	if keyed && !columns.Has(schema.Name) {
		columns.Layout[schema.Name] = len(rec.Keys)
	}
	if c.sources == nil || len(c.sources) == mostSources {
		c.sources = map[keySet]*assemble.Source{}
	}
	s := assemble.NewSource(columns, rec.Row.Line, nil)
	s.OfObjects()
	c.sources[id] = s
	return s, nil
}

// keySet is all that the meaning of a job's keys depends on.
type keySet struct {
	keys, machines                          string
	earlyCost, lateCost, changeovers, keyed bool
}
