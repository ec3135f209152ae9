package assemble

import (
	"strconv"
	"strings"

	"errors"

	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func (d *Draft) readPenalty(s *Source, row *table.Row, f field, role schema.Role) (amount, error) {
	e, setting := s.entry(row, role), EarlyCost+Setting(f-alpha)
	switch priority := s.Has(schema.Priority); {
	case priority && f == beta:
		return d.readPriority(s, row)
	case priority && !s.Has(role) && !d.gives(setting):
		return amount{}, nil
	case !s.Has(role) || e.Empty() && (d.gives(setting) || d.gives(Makespan) || s.Has(schema.Order) || s.Has(schema.Choices)): // another row may have it
		return noAmount, nil
	}
	if e.Empty() {
		return noAmount, e.blame(d.last()+": the "+f.String(), askForPenalty(setting))
	}
	if dash := strings.TrimSpace(e.Text); dash == "-" || dash == "–" { // as a spreadsheet's comma style shows 0
		d.NoteOnce(e.Line, "took a dash for a penalty of 0")
		e.Text = "0"
	}
	if d.Choice.Given() && !e.Numeric() {
		if level := claim.Level(e.Text); level > 0 {
			d.NoteOnce(e.Line, "took priorities in words as penalties: 1 for low, 2 for medium, 3 for high and 4 for urgent")
			e.Text = strconv.Itoa(level)
		}
	}
	a, perPiece, err := d.readRate(s, e, f)
	if err != nil || !perPiece {
		return a, err
	}
	if !s.Has(schema.Quantity) {
		if e.Heading.Per != quantity.NoTime {
			d.NoteOnce(s.Line, "penalties are for each piece and no column gives the quantity, so each job counts as one piece")
		}
		return a, nil
	}
	pieces, err := d.readPieces(s, row)
	if a.value = a.value.Mul(pieces); err == nil && !a.value.Fits() {
		err = e.fault(d.last()+": the "+f.String(), number.ErrRange)
	}
	return a, err
}

func askForPenalty(setting Setting) error {
	return message.Ask(0, "is missing", message.Answer("an empty cell costs nothing", settingWords[setting].flag, "0"))
}

// readRate reads a job's penalty or, without a source, that of all jobs.
func (d *Draft) readRate(s *Source, e Entry, f field) (a amount, perPiece bool, err error) {
	q, err := d.size(s, e, f.String(), func(q quantity.Quantity) (err error) {
		if _, err = q.Rate(q.Unit.Per, d.week); err == nil {
			d.currency, err = d.currency.Meet(q.Unit.Currency)
		}
		if err == nil && s == nil && q.Unit.PerPiece && q.Unit.Per != quantity.NoTime {
			return errors.New("is for each piece; put it in a column beside the quantity")
		}
		return err
	})
	d.sight(f, q.Unit.Per, q.Value, e)
	return amount{q.Value, measure{unit: q.Unit.Per}}, q.Unit.PerPiece, err
}
