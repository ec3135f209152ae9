package assemble

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file works out how long a job runs: as stated, by the piece or by the load, and less what is done.

// readRest returns the share of a job that is still to do.
func (d *Draft) readRest(s *Source, row *table.Row) (quantity.Fraction, error) {
	whole, role := quantity.Whole(1), schema.QuantityDone
	if !s.Has(role) {
		role = schema.PercentDone
	}
	e := s.entry(row, role)
	if claim.IsNothing(e.Cell) {
		return whole, nil
	}
	done, err := d.size(s, e, role.Field().Meaning, isCount)
	of := quantity.Whole(100)
	switch {
	case err != nil || done.Value.Sign() == 0:
		return whole, err
	case role == schema.QuantityDone:
		of, err = d.readPieces(s, row)
	case s.Shares && !strings.Contains(e.Text, "%") && e.Unit == nil:
		of = whole
	}
	if err == nil && done.Value.Cmp(of) > 0 {
		err = e.fault(d.last()+": the "+role.Field().Meaning, errors.New("is more than the whole"))
	}
	return whole.Sub(done.Value.Div(of)), err
}

func isCount(q quantity.Quantity) error {
	if q.Unit.Time != quantity.NoTime || q.Unit.Currency != "" || q.Unit.Per != quantity.NoTime {
		return fmt.Errorf("is in %s, and not a number of pieces", q.Unit)
	}
	return nil
}

func (d *Draft) readPieces(s *Source, row *table.Row) (quantity.Fraction, error) {
	q, err := d.size(s, s.entry(row, schema.Quantity), "quantity", isCount)
	return q.Value, err
}

// runRole returns the one kind of time that a row gives. It is None for a step that is only a set-up.
func (d *Draft) runRole(s *Source, row *table.Row) (schema.Role, error) {
	var first, filled schema.Role
	for _, role := range [...]schema.Role{schema.Length, schema.Piece, schema.Speed, schema.Load} {
		if !s.Has(role) {
			continue
		}
		e := s.entry(row, role)
		switch first = cmp.Or(first, role); {
		case claim.IsNothing(e.Cell), filled != schema.None && e.Text == "0":
		case filled != schema.None && s.entry(row, filled).Text != "0":
			return filled, e.fault(d.last()+": the "+role.Field().Meaning, fmt.Errorf("stands beside a %s; a row may give only one", filled.Field().Meaning))
		default:
			filled = role
		}
	}
	if filled == schema.None && s.Sequenced() && !claim.IsNothing(s.entry(row, schema.Setup).Cell) && first != schema.Length {
		return schema.None, nil
	}
	return cmp.Or(filled, first), nil
}

// readRun returns the time for the share of a job that is left, without set-up and clean-up.
func (d *Draft) readRun(s *Source, row *table.Row, rest quantity.Fraction) (amount, error) {
	role, err := d.runRole(s, row)
	if role == schema.None || err != nil {
		return amount{}, err
	}
	e, count := s.entry(row, role), rest
	if size := s.entry(row, schema.BatchSize); role != schema.Length && (role != schema.Load || !claim.IsNothing(size.Cell)) {
		pieces, err := d.readPieces(s, row)
		if count = pieces.Mul(rest); err == nil && role == schema.Load {
			count, err = d.loads(s, size, count)
		}
		if err != nil {
			return noAmount, err
		}
	}
	if role != schema.Speed {
		a, err := d.readTime(s, e, role.Field().Meaning, role != schema.Length)
		a.value = a.value.Mul(count)
		return a, err
	}
	speed, err := d.size(s, e, "speed", func(q quantity.Quantity) error {
		if q.Value.Sign() == 0 || q.Unit.Time != quantity.NoTime || q.Unit.Currency != "" {
			return errors.New("is not a number of pieces, above 0, for each unit of time")
		}
		return nil
	})
	d.sight(length, speed.Unit.Per, speed.Value, e)
	return amount{count.Div(speed.Value), measure{unit: speed.Unit.Per}}, err
}

func (d *Draft) loads(s *Source, e Entry, pieces quantity.Fraction) (quantity.Fraction, error) {
	size, err := d.size(s, e, "batch size", func(q quantity.Quantity) error {
		if q.Value.Sign() == 0 {
			return errors.New("must be above 0")
		}
		return isCount(q)
	})
	if loads := pieces.Div(size.Value); err != nil || !loads.Fits() || loads.Den() == 1 {
		return loads, err
	}
	loads := pieces.Div(size.Value)
	return quantity.Whole(loads.Num()/loads.Den() + 1), nil
}

// readOutside keeps the length of a step that is done outside, which is a wait.
func (d *Draft) readOutside(s *Source, row *table.Row) error {
	role, err := d.runRole(s, row)
	e := s.entry(row, role)
	if err == nil && role != schema.Length && !claim.IsNothing(e.Cell) {
		var a amount
		a, err = d.readRun(s, row, quantity.Whole(1))
		e.Cell, e.Origin = table.Cell{Text: strings.TrimSpace(a.value.String() + " " + a.unit.String())}, &Origin{Title: e.Title, Column: e.Column, Place: e.Place}
	}
	if away := s.entry(row, schema.Wait); claim.IsNothing(e.Cell) && claim.IsNothing(away.Cell) && claim.IsNothing(s.entry(row, schema.Lag).Cell) {
		return s.at(row, s.lead).blame(d.last()+": the time outside", errors.New("is missing"))
	} else if claim.IsNothing(e.Cell) || e.Text == "0" {
		e = away // the step ends when it is back
		d.works.column(schema.Wait).drop(len(d.jobs) - 1)
	}
	d.sightWait(e)
	d.works.column(schema.Outside).set(len(d.jobs)-1, e)
	return err
}
