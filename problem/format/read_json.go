package format

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/jsonview"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// record reads JSON objects as rows. Their keys nearly always repeat, so it matches them only when they change.
type record struct {
	jsonview.Members
	object  jsonview.Value
	row     table.Row
	match   heading.Match
	matched []string // the keys that match is for
	// meanings spares files whose keys come in varying order the look-up.
	meanings map[string]heading.Meaning
}

// read loads an object, and reports whether its keys differ from those of the one before.
func (rec *record) read(r *reader, object jsonview.Value) (changed bool, err error) {
	if err := rec.Read(object, table.MaxColumns); err != nil {
		return false, err
	}
	rec.object, rec.row.Line, rec.row.Cells = object, object.Line(), rec.row.Cells[:0]
	for _, value := range rec.Values {
		rec.row.Cells = append(rec.row.Cells, value.Cell())
	}
	if rec.meanings != nil && slices.Equal(rec.Keys, rec.matched) {
		return false, nil
	}
	if rec.meanings == nil || len(rec.meanings) > table.MaxColumns {
		rec.meanings = map[string]heading.Meaning{}
	}
	rec.matched = append(rec.matched[:0], rec.Keys...)
	rec.match = r.choice.Pairs().Match(rec.Keys, func(key string) heading.Meaning {
		meaning, known := rec.meanings[key]
		if !known {
			meaning = r.vocabulary(key)
			rec.meanings[key] = meaning
		}
		return meaning
	})
	return true, nil
}

// value returns the member with a role, and the zero Value if there is none.
func (rec *record) value(role heading.Role) jsonview.Value {
	if column := rec.match.Layout[role]; column != heading.Absent && column < len(rec.Values) {
		return rec.Values[column]
	}
	return jsonview.Value{}
}

// nested returns the index of the array or object under one of the keys, as heading.Key spells them, or -1.
func (rec *record) nested(keys ...string) (int, error) {
	found := -1
	for i, value := range rec.Values {
		if !value.Nested() || !slices.Contains(keys, heading.Key(rec.Keys[i])) {
			continue
		}
		if found >= 0 {
			return 0, source.Errorf(value.Line(), "both %s and %s could hold the jobs; keep one", quote(rec.Keys[found]), quote(rec.Keys[i]))
		}
		found = i
	}
	return found, nil
}

// arrayRows reads arrays as the rows of a table, and any other value as a row of one cell.
type arrayRows struct{ values jsonview.Cursor }

func (a *arrayRows) Next(row *table.Row) (bool, error) {
	value, more := a.values.Next()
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

func tableOfArrays(values jsonview.Cursor) *table.Table {
	return &table.Table{Bare: true, Open: func() table.Rows { return &arrayRows{values} }}
}

// zipped reads the arrays among an object's members side by side, under a header of their keys.
type zipped struct {
	line    int
	keys    []string
	columns []jsonview.Cursor
	started bool
}

func (z *zipped) Next(row *table.Row) (bool, error) {
	row.Line, row.Cells = z.line, row.Cells[:0]
	if !z.started {
		for _, key := range z.keys {
			row.Cells = append(row.Cells, table.Cell{Text: key})
		}
		z.started = true
		return true, nil
	}
	for i := range z.columns {
		if value, more := z.columns[i].Next(); more {
			row.Cells = append(row.Cells, value.Cell())
		}
	}
	if len(row.Cells) != 0 && len(row.Cells) != len(z.columns) {
		return false, source.Errorf(z.line, "the arrays %s differ in length", quoteAll(z.keys))
	}
	return len(row.Cells) > 0, nil
}

// tableOfColumns takes the arrays that have a role out of rec, so that only the members for the whole list remain.
func (rec *record) tableOfColumns() *table.Table {
	all := zipped{line: rec.row.Line}
	for i, value := range rec.Values {
		role := rec.match.Layout.RoleOf(i)
		if value.IsArray() && (role != heading.None || heading.MayBePenalty(rec.Keys[i])) {
			all.keys, all.columns = append(all.keys, rec.Keys[i]), append(all.columns, value.Inside())
			rec.drop(i)
		}
	}
	return &table.Table{Bare: true, Open: func() table.Rows {
		return &zipped{line: all.line, keys: all.keys, columns: slices.Clone(all.columns)}
	}}
}

// drop marks a member as dealt with.
func (rec *record) drop(index int) {
	rec.Keys[index], rec.Values[index], rec.row.Cells[index] = "", jsonview.Value{}, table.Cell{}
}
