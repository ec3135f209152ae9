package claim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// chooseLength finds the length: in one column, in one for each machine, or as a quantity and the time of each piece.
// A set-up adds to a length that leaves it out.
func (r *resolver) chooseLength() error {
	if done, err := r.chooseLoads(); done || err != nil {
		return err
	}
	if r.Has(schema.Length) || len(r.OnMachines) > 0 {
		if (r.Has(schema.Piece) || r.Has(schema.Speed)) && r.overlap(r.Layout[schema.Length], max(r.Layout[schema.Piece], r.Layout[schema.Speed])) ||
			r.Has(schema.Length) && len(r.OnMachines) > 0 {
			return errors.New("--columns gives the length twice; name only one of length, length@MACHINE, piece and speed")
		}
		if r.Has(schema.Piece) || r.Has(schema.Speed) {
			return r.takeProduct()
		}
		if length := r.Layout[schema.Length]; length != schema.Absent {
			return r.chooseSetupFor(length)
		}
		return r.chooseSetup(false)
	}
	r.claimMachineNames()
	r.claimPreparation()
	for column, title := range r.Table.Titles {
		if c := &r.claims[column]; r.firstOf(schema.Quantity) != schema.Absent && r.timeCandidates() == nil && MayBeSpeed(title) && !r.settled[column] && r.evidence[column].numeric() {
			c.Role, c.Fit, c.priced = schema.Speed, schema.Hint, false
		}
	}
	lengths := r.candidates(schema.Length)
	pieces := slices.Concat(r.candidates(schema.Piece), r.candidates(schema.Speed))
	counted := r.Has(schema.Quantity) || len(r.candidates(schema.Quantity)) > 0
	switch {
	case r.Has(schema.Piece) || r.Has(schema.Speed):
		return r.takeProduct()
	case counted && len(pieces) > 0:
		return r.chooseTotalOrProduct(lengths, pieces)
	case len(lengths) > 0:
		return r.chooseAmong(lengths)
	case len(pieces) == 1 && r.claims[pieces[0]].soft && (r.claims[pieces[0]].noun == "" || len(r.spareNumbers(pieces[0])) == 0):
		r.take(schema.Length, pieces[0])
		return r.chooseSetup(true)
	case len(pieces) > 0:
		return r.askForQuantity(pieces[0])
	case r.timed():
		return fmt.Errorf(`this is a schedule and not a job list: no %s gives the length, so add one headed "duration"`, r.Noun)
	}
	return r.askForLength()
}

// overlap reports whether some row fills both columns, or one of them is Absent.
func (r *resolver) overlap(a, b int) bool {
	return a == schema.Absent || b == schema.Absent || len(r.Rows) < 2 ||
		slices.ContainsFunc(r.Rows, func(row table.Row) bool { return saysSomething(row.At(a).Text) && saysSomething(row.At(b).Text) })
}

// takeInTurn takes several kinds of time if each row uses only one, as the steps of a routing may.
func (r *resolver) takeInTurn(columns []int) bool {
	columns = slices.DeleteFunc(columns, r.empty)
	for i, a := range columns {
		if slices.ContainsFunc(columns[:i], func(b int) bool { return r.overlap(a, b) || r.claims[a].Role == r.claims[b].Role }) {
			return false
		}
	}
	for i := 0; len(columns) > 1 && i < len(columns); i++ {
		r.take(r.claims[columns[i]].Role, columns[i])
	}
	return len(columns) > 1
}

// chooseLoads finds a batch size beside the quantity, and the time for each load. It reports whether that is the length.
func (r *resolver) chooseLoads() (bool, error) {
	if counts := r.candidates(schema.Quantity); len(counts) > 1 || len(counts) == 1 && r.Has(schema.Quantity) {
		if at := slices.IndexFunc(counts, func(column int) bool {
			return r.speaks(column, vocab.Loads+"losgroße ") && !r.speaks(column, " batches loads runs cycles ")
		}); at >= 0 {
			r.claims[counts[at]].Role = schema.BatchSize
		}
	}
	size := r.firstOf(schema.BatchSize)
	if size == schema.Absent || r.empty(size) {
		if r.Has(schema.Load) {
			return true, r.chooseSetup(true)
		}
		return false, nil
	}
	if !r.Has(schema.Quantity) && r.candidates(schema.Quantity) == nil {
		r.claims[size].Role = schema.Quantity
		return false, nil
	}
	r.claimPreparation()
	times := r.timeCandidates()
	for _, column := range times {
		if c := &r.claims[column]; r.speaks(column, vocab.Loads+vocab.Cycle+"chargenzeit zykluszeit ") && !r.speaks(column, " run ") && !c.Unit.PerPiece && c.Role != schema.Speed || among(c.noun, vocab.Loads) {
			c.Role, c.Fit = schema.Load, schema.Clear
		}
	}
	load := r.firstOf(schema.Load)
	if load == schema.Absent {
		return false, r.checkLoads(size, times)
	}
	if !r.Has(schema.Load) && !r.takeInTurn(append(r.timeCandidates(), load)) {
		if r.hasTime() || slices.ContainsFunc(r.candidates(schema.Length), func(column int) bool { return r.claims[column].Fit == schema.Clear || r.claims[column].whole }) {
			return false, nil // the total wins
		}
		if pieces := slices.Concat(r.candidates(schema.Piece), r.candidates(schema.Speed)); len(pieces) > 0 {
			return true, r.ask(load, fmt.Sprintf("some rows have both %s and %s", r.title(load), r.title(pieces[0])),
				r.option("the first counts", append(r.ignoring(pieces...), pick(schema.Load, load))...), r.option("the second counts", r.ignoring(load, size)...))
		}
	}
	r.Layout[schema.Load], r.Layout[schema.BatchSize] = load, size
	return true, cmp.Or(r.choose(schema.Quantity), r.chooseSetup(true))
}

// checkLoads asks about a batch size beside a time that is not said to be for each load.
func (r *resolver) checkLoads(size int, times []int) error {
	count := r.firstOf(schema.Quantity)
	several := slices.ContainsFunc(r.Rows, func(row table.Row) bool {
		pieces, _ := quantityOf(row.At(count))
		most, ok := quantityOf(row.At(size))
		return ok && pieces.Value.Cmp(most.Value) > 0
	})
	if r.Layout[schema.BatchSize] = schema.Absent; !several || len(times) == 0 || r.hasTime() || r.claims[times[0]].whole ||
		r.claims[times[0]].Role != schema.Length && r.candidates(schema.Setup) == nil {
		return nil
	}
	if r.claims[times[0]].Role != schema.Length {
		return r.ask(size, r.title(size)+" may call for a set-up for each load, and the plan has one for each job", r.option("one is enough", r.ignoring(size)...))
	}
	return r.ask(times[0], fmt.Sprintf("beside %s, %s could be for each load or for the whole job", r.title(size), r.title(times[0])),
		r.option("it is for each load", pick(schema.Load, times[0])), r.option("it is for the whole job", r.ignoring(size)...))
}

// claimMachineNames takes a column that is headed by the name of a known machine as the lengths on it.
func (r *resolver) claimMachineNames() {
	for column, title := range r.Table.Titles {
		c := &r.claims[column]
		rest, _ := quantity.InHeading(title)
		for _, machine := range r.Machines {
			if c.Role == schema.Length && strings.EqualFold(c.on, machine) || c.Role == schema.None && strings.EqualFold(rest, machine) {
				c.Role, c.Fit, c.on, c.surely = schema.Length, schema.Hint, machine, true
			}
		}
	}
}

// timeCandidates returns the columns that could say how long a job takes.
func (r *resolver) timeCandidates() []int {
	return slices.Concat(r.candidates(schema.Length), r.candidates(schema.Piece), r.candidates(schema.Speed))
}

// claimPreparation takes "Prep time" as a set-up, unless it is the only time.
func (r *resolver) claimPreparation() {
	times := r.timeCandidates()
	if prep := r.filter(times, func(c Claim) bool { return c.prep && c.Role == schema.Length }); len(prep) == 1 && len(times) > 1 {
		r.claims[prep[0]].Role = schema.Setup
	}
}

func (r *resolver) chooseAmong(lengths []int) error {
	best := r.best(lengths)
	if totals := r.filter(lengths, func(c Claim) bool { return c.whole && c.Fit != schema.Hint }); len(totals) == 1 && r.claims[best[0]].net {
		best = totals
	}
	machines := r.filter(lengths, func(c Claim) bool { return c.on != "" })
	allOnMachines := len(machines) > 1 && len(r.filter(best, func(c Claim) bool { return c.on == "" })) == 0
	sure := r.filter(machines, func(c Claim) bool { return c.surely })
	switch first := best[0]; {
	case allOnMachines && r.distinctMachines(machines) && (len(sure) == len(machines) || r.namedAsMachine(machines)),
		len(lengths) == 1 && strings.HasPrefix(r.Table.Titles[first], OnMachine):
		slices.Sort(machines)
		for _, column := range machines {
			r.OnMachines = append(r.OnMachines, MachineColumn{r.claims[column].on, column})
		}
		return r.chooseSetup(false)
	case len(best) > 1:
		return r.askWhich(schema.Length, best)
	case r.claims[first].Fit == schema.Vague && r.Units[first].Time == quantity.NoTime && !r.evidence[first].unit.IsLength() &&
		len(r.filter(lengths, func(c Claim) bool { return c.Unit.IsLength() })) > 0:
		return r.askWhich(schema.Length, lengths) // a bare "Length" beside "Baking (min)"
	case r.claims[first].Fit == schema.Hint && r.Units[first].Time == quantity.NoTime && r.evidence[first].unit.Colon != quantity.NoColon &&
		!r.someCell(first, func(text string) bool { return strings.HasPrefix(text, "0:") || strings.HasPrefix(text, "00:") }):
		return r.askForLength() // "Oven time" may be a time of day, though hardly 0:45
	}
	r.take(schema.Length, best[0])
	return r.chooseSetupFor(best[0])
}

func (r *resolver) chooseSetupFor(length int) error {
	c := r.claims[length]
	if c.whole {
		return nil
	}
	return r.chooseSetup(c.net || c.Role == schema.Length && c.Fit == schema.Hint) // "Printing (min)" is one step of the work
}

func (r *resolver) filter(columns []int, keep func(Claim) bool) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !keep(r.claims[column]) })
}

func (r *resolver) distinctMachines(columns []int) bool {
	seen := map[string]bool{}
	for _, column := range columns {
		seen[strings.ToLower(r.claims[column].on)] = true
	}
	return len(seen) == len(columns)
}

// namedAsMachine reports whether the column of machines names one of the columns. Empty cells prove nothing, since a job may also skip a step of the work.
func (r *resolver) namedAsMachine(columns []int) bool {
	if !r.Has(schema.Machine) {
		return false
	}
	return slices.ContainsFunc(r.Rows, func(row table.Row) bool {
		named := strings.TrimSpace(row.At(r.Layout[schema.Machine]).Text)
		return slices.ContainsFunc(columns, func(column int) bool { return strings.EqualFold(r.claims[column].on, named) })
	})
}

// chooseSetup adds a set-up and a clean-up to a length that is known to be without them, and asks about any other.
func (r *resolver) chooseSetup(adds bool) error {
	var extras []int
	var picks []schema.Pick
	for _, role := range []schema.Role{schema.Setup, schema.Cleanup} {
		if columns := r.candidates(role); adds {
			if err := r.choose(role); err != nil {
				return err
			}
		} else if len(columns) > 0 && !r.Has(role) {
			extras, picks = append(extras, columns...), append(picks, pick(role, columns[0]))
		}
	}
	if extras == nil {
		return nil
	}
	return r.ask(extras[0], r.titles(extras)+" may or may not be part of the length already",
		r.option("it is to be added", picks...), r.option("the length includes it", r.ignoring(extras...)...))
}

// chooseTotalOrProduct lets a column with the total win over the product.
func (r *resolver) chooseTotalOrProduct(lengths, pieces []int) error {
	count, setup := r.firstOf(schema.Quantity), r.firstOf(schema.Setup)
	if r.takeInTurn(slices.Concat(lengths, pieces)) {
		return r.takeProduct()
	}
	for _, without := range []int{setup, schema.Absent} {
		for _, column := range lengths {
			if r.sumsUp(column, count, pieces[0], without) {
				r.take(schema.Length, column)
				if without == setup {
					return nil
				}
				return r.chooseSetup(true)
			}
		}
	}
	if len(lengths) > 0 && r.claims[lengths[0]].Fit != schema.Hint && !r.empty(lengths[0]) {
		return r.chooseAmong(lengths)
	}
	if len(pieces) > 1 && r.claims[pieces[0]].Role == r.claims[pieces[1]].Role {
		return r.askWhich(schema.Piece, pieces)
	}
	r.take(r.claims[pieces[0]].Role, pieces[0])
	return r.takeProduct()
}

func (r *resolver) takeProduct() error {
	if err := r.choose(schema.Quantity); err != nil {
		return err
	}
	if !r.Has(schema.Quantity) {
		return r.askForQuantity(max(r.Layout[schema.Piece], r.Layout[schema.Speed]))
	}
	if err := r.checkCount(max(r.Layout[schema.Piece], r.Layout[schema.Speed])); err != nil {
		return err
	}
	return r.chooseSetup(true)
}
