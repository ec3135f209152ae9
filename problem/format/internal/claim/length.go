package claim

import (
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
	if r.Has(schema.Length) || len(r.OnMachines) > 0 {
		if r.Has(schema.Piece) || r.Has(schema.Speed) || r.Has(schema.Length) && len(r.OnMachines) > 0 {
			return errors.New("--columns gives the length twice; name only one of length, length@MACHINE, piece and speed")
		}
		if length := r.Layout[schema.Length]; length != schema.Absent {
			return r.chooseSetupFor(length)
		}
		return r.chooseSetup(false)
	}
	r.claimMachineNames()
	r.claimPreparation()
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
	first := func(role schema.Role) int {
		if columns := r.candidates(role); !r.Has(role) && len(columns) > 0 {
			return columns[0]
		}
		return r.Layout[role]
	}
	count, setup := first(schema.Quantity), first(schema.Setup)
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
