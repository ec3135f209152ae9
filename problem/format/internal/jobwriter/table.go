package jobwriter

import (
	"slices"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// shopColumns are the columns of a table of shops.
type shopColumns struct {
	keys  []string
	cells []func(at place) encode.Field
}

// place is a row: a job of the shop with a number from 1. A shop without jobs has one row, whose job is -1.
type place struct {
	*scaled.Shop
	number, job int
}

func (c *shopColumns) add(key string, cell func(place) encode.Field) {
	c.keys, c.cells = append(c.keys, key), append(c.cells, cell)
}

func (c *shopColumns) addOfJob(key string, cell func(place) encode.Field) {
	c.add(key, func(at place) encode.Field {
		if at.job < 0 {
			return encode.Field{}
		}
		return cell(at)
	})
}

// addOfShop adds a column that is filled in the first row of each shop, if any shop has a text for it.
func (c *shopColumns) addOfShop(key string, shops []*scaled.Shop, textOf func(*scaled.Shop) string) {
	if slices.ContainsFunc(shops, func(s *scaled.Shop) bool { return textOf(s) != "" }) {
		c.add(key, func(at place) encode.Field {
			if at.job > 0 {
				return encode.Field{}
			}
			return text(textOf(at.Shop))
		})
	}
}

func someJob(shops []*scaled.Shop, holds func(s *scaled.Shop, j int) bool) bool {
	for _, s := range shops {
		for j := range s.Jobs {
			if holds(s, j) {
				return true
			}
		}
	}
	return false
}

func (at place) due() problem.Window {
	if at.job < 0 {
		return at.Due
	}
	return at.DueOf(at.job)
}

func (b batch) columns() *shopColumns {
	c, shops, version := &shopColumns{}, b.shops, own.Version
	for _, s := range shops {
		version = max(version, versionOf(s))
	}
	if len(shops) > 1 || len(shops[0].Jobs) == 0 {
		c.add("instance", func(at place) encode.Field { return encode.Whole(at.number) })
	}
	if slices.ContainsFunc(shops, func(s *scaled.Shop) bool { return scaled.AnyNamed(s.Jobs) }) {
		// The position shows that a job named Total is a job.
		c.addOfJob(own.PositionKey, func(at place) encode.Field { return encode.Whole(at.job + 1) })
		c.addOfJob("job", func(at place) encode.Field { return encode.Words(at.Jobs[at.job].Name) })
	}
	c.addLengths(shops, version)
	c.addOfJob("earliness_cost", func(at place) encode.Field { return exact(at.Jobs[at.job].Alpha, at.Units.WeightSteps) })
	c.addOfJob("tardiness_cost", func(at place) encode.Field { return exact(at.Jobs[at.job].Beta, at.Units.WeightSteps) })
	if b.dues != nil {
		if slices.ContainsFunc(b.dues, func(due encode.Field) bool { return due != encode.Field{} }) {
			c.add("due_date", func(at place) encode.Field { return b.dues[at.number-1] })
		}
		return c
	}
	if slices.ContainsFunc(shops, func(s *scaled.Shop) bool { return s.Due.From != s.Due.To }) ||
		someJob(shops, func(s *scaled.Shop, j int) bool { return s.DueOf(j).From != s.DueOf(j).To }) {
		c.add("due_from", func(at place) encode.Field { return timeOf(at.Shop, at.due().From) })
		c.add("due_to", func(at place) encode.Field { return timeOf(at.Shop, at.due().To) })
	} else {
		c.add("due_date", func(at place) encode.Field { return timeOf(at.Shop, at.due().To) })
	}
	if someJob(shops, func(s *scaled.Shop, j int) bool { return s.Release(j) != 0 }) {
		c.addOfJob("release", func(at place) encode.Field { return timeOf(at.Shop, at.Release(at.job)) })
	}
	c.addOfShop(own.MachinesKey, shops, func(s *scaled.Shop) string {
		if s.MachineCount() == 1 && len(s.MachineNames) == 0 {
			return ""
		}
		return string(jsonLine(nil).machines(s))
	})
	c.addOfShop(own.BreaksKey, shops, func(s *scaled.Shop) string {
		if len(s.Breaks) == 0 {
			return ""
		}
		return string(jsonLine(nil).breaks(s))
	})
	c.addOfShop(own.UnitKey, shops, func(s *scaled.Shop) string { return s.Units.TimeUnit })
	c.addOfShop(own.CurrencyKey, shops, func(s *scaled.Shop) string { return s.Units.Currency })
	c.add(own.VersionKey, func(place) encode.Field { return encode.Whole(version) })
	return c
}

// addLengths gives each machine a column if lengths differ by machine. Shops with other machines than the first cannot
// share those columns, so then a cell lists a job's lengths.
func (c *shopColumns) addLengths(shops []*scaled.Shop, version int) {
	first := shops[0]
	differ := func(s *scaled.Shop, j int) bool { return hasLengths(s, j) && s.MachineCount() > 1 }
	alike := !slices.ContainsFunc(shops, func(s *scaled.Shop) bool {
		return s.MachineCount() != first.MachineCount() || !slices.Equal(s.MachineNames, first.MachineNames)
	}) && !slices.ContainsFunc(first.MachineNames, func(name string) bool { return !plainName.MatchString(name) })
	apart := map[string]bool{}
	for _, name := range first.MachineNames {
		apart[claim.Loosely(name)] = true
	}
	if alike && len(apart) == len(first.MachineNames) && someJob(shops, differ) {
		for m := range problem.Machine(first.MachineCount()) {
			c.addOfJob(claim.OnMachine+first.MachineLabel(m), func(at place) encode.Field { return lengthOf(at.Shop, at.job, m) })
		}
		return
	}
	key := own.LengthKey
	if version == own.Version {
		key = "duration"
	}
	c.addOfJob(key, func(at place) encode.Field {
		if !differ(at.Shop, at.job) {
			return lengthOf(at.Shop, at.job, 0)
		}
		return encode.Words(string(jsonLine(nil).lengths(at.Shop, at.job)))
	})
}

// plainName matches the names of machines that survive as part of a heading.
var plainName = lazyregexp.New(`^[A-Za-z0-9]{2,30}( [A-Za-z0-9]{1,30})?$|^[A-Z0-9]$`)

func (c *shopColumns) write(shops []*scaled.Shop, writeRow func([]encode.Field)) {
	row := make([]encode.Field, len(c.cells))
	for i, s := range shops {
		for j := min(len(s.Jobs)-1, 0); j < len(s.Jobs); j++ {
			for k, cell := range c.cells {
				row[k] = cell(place{s, i + 1, j})
			}
			writeRow(row)
		}
	}
}
