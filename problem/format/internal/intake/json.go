package intake

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Record reads JSON objects as rows. Their keys nearly always repeat, so it matches them only when they change.
type Record struct {
	jsonview.Members
	Object  jsonview.Value
	Row     table.Row
	Match   schema.Match
	matched []string // the keys that match is for
	// meanings spares files whose keys come in varying order the look-up.
	meanings map[string]schema.Meaning
}

// Load reads an object, and reports whether its keys differ from those of the one before.
func (rec *Record) Load(r *Reader, object jsonview.Value) (changed bool, err error) {
	if err := rec.Read(object, table.MaxColumns); err != nil {
		return false, err
	}
	rec.Object, rec.Row.Line, rec.Row.Cells = object, object.Line(), rec.Row.Cells[:0]
	for _, value := range rec.Values {
		rec.Row.Cells = append(rec.Row.Cells, value.Cell())
	}
	if rec.meanings != nil && slices.Equal(rec.Keys, rec.matched) {
		return false, nil
	}
	if rec.meanings == nil || len(rec.meanings) > table.MaxColumns {
		rec.meanings = map[string]schema.Meaning{}
	}
	rec.matched = append(rec.matched[:0], rec.Keys...)
	rec.Match = r.Choice.Pairs().Match(rec.Keys, func(key string) schema.Meaning {
		meaning, known := rec.meanings[key]
		if !known {
			meaning = r.vocabulary(key)
			rec.meanings[key] = meaning
		}
		return meaning
	})
	return true, nil
}

// Value returns the member with a role, and the zero Value if there is none.
func (rec *Record) Value(role schema.Role) jsonview.Value {
	if column := rec.Match.Layout[role]; column != schema.Absent && column < len(rec.Values) {
		return rec.Values[column]
	}
	return jsonview.Value{}
}

// Nested returns the index of the array or object under one of the keys, as schema.Key spells them, or -1.
func (rec *Record) Nested(keys ...string) (int, error) {
	found := -1
	for i, value := range rec.Values {
		if !value.Nested() || !slices.Contains(keys, schema.Key(rec.Keys[i])) {
			continue
		}
		if found >= 0 {
			return 0, source.Errorf(value.Line(), "both %s and %s could hold the jobs; keep one", message.Quote(rec.Keys[found]), message.Quote(rec.Keys[i]))
		}
		found = i
	}
	return found, nil
}

// ArrayRows reads arrays as the rows of a table, and any other value as a row of one cell.
type ArrayRows struct{ Values jsonview.Cursor }

// Next implements table.Rows.
func (a *ArrayRows) Next(row *table.Row) (bool, error) {
	value, more := a.Values.Next()
	if !more {
		return false, nil
	}
	row.Line, row.Cells = value.Line(), row.Cells[:0]
	if !value.IsArray() {
		row.Cells = append(row.Cells, value.Cell())
		return true, nil
	}
	for element := range value.Inside().All {
		if len(row.Cells) == table.MaxColumns {
			return false, source.Errorf(row.Line, "the row has more than %d cells", table.MaxColumns)
		}
		row.Cells = append(row.Cells, element.Cell())
	}
	return true, nil
}

// TableOfArrays has a row for each value.
func TableOfArrays(values jsonview.Cursor) *table.Table {
	return &table.Table{Bare: true, Open: func() table.Rows { return &ArrayRows{values} }}
}

// Zipped reads the arrays among an object's members side by side, under a header of their keys.
type Zipped struct {
	Line    int
	Keys    []string
	Columns []jsonview.Cursor
	Started bool // the header has been read, or is not wanted
}

// Next implements table.Rows.
func (z *Zipped) Next(row *table.Row) (bool, error) {
	row.Line, row.Cells = z.Line, row.Cells[:0]
	if !z.Started {
		for _, key := range z.Keys {
			row.Cells = append(row.Cells, table.Cell{Text: key})
		}
		z.Started = true
		return true, nil
	}
	for i := range z.Columns {
		if value, more := z.Columns[i].Next(); more {
			row.Cells = append(row.Cells, value.Cell())
		}
	}
	if len(row.Cells) != 0 && len(row.Cells) != len(z.Columns) {
		return false, source.Errorf(z.Line, "the arrays %s differ in length", message.QuoteAll(z.Keys))
	}
	return len(row.Cells) > 0, nil
}

// TableOfColumns takes the arrays that are columns out of rec, so that only the members for the whole list remain.
func (rec *Record) TableOfColumns(isColumn func(key string, array jsonview.Value) bool) *table.Table {
	all := Zipped{Line: rec.Row.Line}
	for i, value := range rec.Values {
		if value.IsArray() && isColumn(rec.Keys[i], value) {
			all.Keys, all.Columns = append(all.Keys, rec.Keys[i]), append(all.Columns, value.Inside())
			rec.Drop(i)
		}
	}
	return &table.Table{Bare: true, Open: func() table.Rows {
		return &Zipped{Line: all.Line, Keys: all.Keys, Columns: slices.Clone(all.Columns)}
	}}
}

// Drop marks a member as dealt with.
func (rec *Record) Drop(index int) {
	rec.Keys[index], rec.Values[index], rec.Row.Cells[index] = "", jsonview.Value{}, table.Cell{}
}

// HasMore reports whether a value remains.
func HasMore(values jsonview.Cursor) bool {
	_, more := values.Next()
	return more
}
