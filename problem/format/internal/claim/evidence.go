package claim

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// IsValue reports whether a cell holds a number, with or without a unit, a date or a time of day.
func IsValue(cell table.Cell) bool {
	return cell.Numeric() || strings.ContainsAny(cell.Text, "0123456789") && (quantity.Is(cell.Text) || !MayBeCode(cell.Text) && clock.Is(cell.Text))
}

// MayBeCode reports whether a text is a letter or two and a number. W12 is more often an order than a week.
func MayBeCode(text string) bool {
	letters := strings.TrimRight(text, "0123456789- ")
	return len(letters) > 0 && len(letters) <= 2 && len(letters) < len(text) && letters[0] > '9'
}

// evidence is what the first cells of a column show.
type evidence struct {
	filled   int
	numbers  int // with or without a unit, and lists of them
	moments  int
	unsure   int           // spans such as 06:00-06:30, and failed formulas
	hours    int           // times of day without a date, which count among the numbers or the moments too
	counting bool          // it numbers the rows, in even steps
	unit     quantity.Unit // the first that a cell states
}

func (e evidence) numeric() bool { return 2*e.numbers > e.filled }

// wordy reports whether the cells are mostly text, as under a heading "Ready" with yes and no.
func (e evidence) wordy() bool { return 2*(e.numbers+e.moments+e.unsure) < e.filled }

func evidenceOf(rows []table.Row, column int, dates bool) (e evidence) {
	var steps []int64
	for i := range rows {
		cell := rows[i].At(column)
		if cell.Empty() {
			continue
		}
		e.filled++
		if whole := rows[i].Whole(column); whole >= 0 {
			steps = append(steps, whole)
		}
		q, ok := quantityOf(cell)
		if isTimeOfDay(cell) {
			e.hours++
		}
		switch {
		case ok:
			e.numbers, e.unit = e.numbers+1, cmp.Or(e.unit, q.Unit)
		case strings.HasPrefix(cell.Text, "["):
			e.numbers++
		case !dates && MayBeCode(cell.Text):
		case clock.Is(cell.Text):
			e.moments++
		case isSpan(cell.Text), workbook.Failed(cell.Text):
			e.unsure++
		}
	}
	e.counting = len(steps) >= 3 && len(steps) == e.filled
	for i := 1; i < len(steps); i++ {
		e.counting = e.counting && steps[i] > steps[i-1] && steps[i]-steps[i-1] == steps[1]-steps[0]
	}
	return e
}

func isSpan(text string) bool {
	return slices.ContainsFunc([]string{"..", "–", " - ", " to ", "-"}, func(sign string) bool {
		from, to, found := strings.Cut(text, sign)
		return found && IsValue(table.Cell{Text: strings.TrimSpace(from)}) && IsValue(table.Cell{Text: strings.TrimSpace(to)})
	})
}

func isTimeOfDay(cell table.Cell) bool {
	if cell.Numeric() && !cell.Temporal() {
		return false
	}
	m, err := clock.Parse(cell.Text, clock.DayFirst)
	return err == nil && !m.HasDate()
}

func quantityOf(cell table.Cell) (quantity.Quantity, bool) {
	spelling, err := quantity.Parse(cell.Text, number.NoMark, quantity.Workweek{})
	if cell.Unit != nil && spelling.Unit == (quantity.Unit{}) {
		spelling.Unit = *cell.Unit
	}
	return spelling.Quantity, err == nil
}

// weigh lets the cells of a column bear out its claim, withdraw it, or make one.
func (r *resolver) weigh(column int) {
	c := &r.claims[column]
	e := evidenceOf(r.Rows, column, c.Role.Field().Kind == schema.Beginning || c.Role.Field().Kind == schema.Ending)
	r.evidence[column] = e
	foreign := e.unit.Other != "" || e.unit.Pieces
	if c.priced && (e.wordy() && r.someCell(column, func(text string) bool { return Level(text) == 0 }) || e.moments > 0 || foreign && e.unit.Currency == "" && e.unit.Other != "%") {
		c.priced = false
	}
	withdraw := false
	switch c.Role {
	case schema.None:
		c.priced = c.priced || e.unit.IsRate() && (e.unit.Per != quantity.NoTime || Of(r.Table.Titles[column]+" (€)").priced)
		if e.unit.IsLength() && e.unit.Colon == quantity.NoColon && e.numeric() && Of(r.Table.Titles[column]+" time").Role == schema.Length {
			c.Role, c.Fit = schema.Length, schema.Hint
		}
		if r.claimProgress(column); c.Role == schema.None && e.filled > 0 && r.listsMachines(column) {
			c.Role, c.Fit = schema.Machine, schema.Hint
		}
		if e.filled > 0 && (&phrase{words: schema.Words(r.Table.Titles[column])}).only(vocab.Place) &&
			!r.someCell(column, func(text string) bool { return !namesMachine(text) }) {
			c.Role, c.Fit = schema.Machine, schema.Hint // "Assigned to", above "Oven 1" and "Oven 2"
		}
	case schema.Length:
		withdraw = c.Fit != schema.Clear && (foreign || c.Fit == schema.Vague && (e.unit.MayBeMetres || r.isDimension(column))) ||
			c.Fit == schema.Hint && !c.surely && (e.wordy() || e.moments > 0 || r.empty(column))
		if e.unit.PerPiece {
			c.Role = schema.Piece
		}
	case schema.Alpha, schema.Beta:
		withdraw = c.Fit != schema.Clear && r.empty(column)
	case schema.Start:
		withdraw = r.empty(column)
	case schema.Due, schema.Release:
		withdraw = c.Fit != schema.Clear && e.wordy() || c.Fit == schema.Hint && e.moments+e.hours == 0 && !e.unit.IsLength() && !c.Unit.IsLength()
	case schema.Setup, schema.Cleanup, schema.Piece, schema.Quantity, schema.Speed:
		withdraw = e.wordy() || e.unit.Currency != "" || r.empty(column)
	case schema.Machine:
		withdraw = c.Fit != schema.Clear && e.counting || // the lines of an order
			c.Fit == schema.Hint && !r.listsMachines(column) && (!e.wordy() && !r.numbersMachines(column) || r.someCell(column, func(text string) bool { return among(schema.Key(text), vocab.YesOrNo) }))
	default:
		withdraw = r.weighRule(column) || c.Role.Field().Rule && r.empty(column) || c.Role == schema.Priority && r.empty(column)
	}
	if withdraw {
		c.Role = schema.None
	}
	if c.priced && r.empty(column) {
		c.priced = false
	}
}

// isDimension reports whether a "Length" that states no unit of time stands beside a width or the like.
func (r *resolver) isDimension(column int) bool {
	speaks := func(title, list string) bool { return (&phrase{words: schema.Words(title)}).has(list) }
	return speaks(r.Table.Titles[column], " length len lengths ") && !r.Units[column].IsLength() && !r.evidence[column].unit.IsLength() &&
		slices.ContainsFunc(r.Table.Titles, func(title string) bool { return speaks(title, vocab.Space) })
}

// someCell reports whether a filled cell of the sample passes a test.
func (r *resolver) someCell(column int, holds func(text string) bool) bool {
	return slices.ContainsFunc(r.Rows, func(row table.Row) bool { return !row.At(column).Empty() && holds(row.At(column).Text) })
}

// allCells reports whether a column of the sample has filled cells, and all of them pass a test.
func (r *resolver) allCells(column int, holds func(text string) bool) bool {
	return r.evidence[column].filled > 0 && !r.someCell(column, func(text string) bool { return !holds(text) })
}

// speaks reports whether a column's heading has a word of a list.
func (r *resolver) speaks(column int, list string) bool { return Speaks(r.Table.Titles[column], list) }

// Speaks reports whether a text has a word of a list.
func Speaks(text, list string) bool { return (&phrase{words: schema.AllWords(text)}).has(list) }

// Hints reports whether a text has a word that begins with one of some stems.
func Hints(text, stems string) bool { return (&phrase{words: schema.AllWords(text)}).hasStem(stems) }

// allRows returns more of the table than the sample, for what only many rows together can show.
func (r *resolver) allRows() []table.Row {
	if r.More == nil {
		return r.Rows
	}
	return r.More()
}

// listsMachines reports whether a column names nothing but known machines and groups.
func (r *resolver) listsMachines(column int) bool {
	known := func(name string) bool {
		return slices.Contains(r.Groups, Loosely(name)) || slices.ContainsFunc(r.Machines, func(machine string) bool { return Loosely(machine) == Loosely(name) })
	}
	return r.Machines != nil && r.someCell(column, saysSomething) && r.evidence[column].wordy() && r.someCell(column, func(text string) bool { return !IsYesOrNo(text) }) && r.allCells(column, func(text string) bool {
		return !slices.ContainsFunc(NamesIn(text, known), func(name string) bool { return !known(name) && saysSomething(name) })
	})
}

// empty reports whether a table has jobs, and none of them fills a column.
func (r *resolver) empty(column int) bool {
	return r.evidence[column].filled == 0 && len(r.Rows) > 0 && r.Noun == "column"
}

// seconds returns a cell of the sample in seconds, or as it stands if it has no unit of time.
func (r *resolver) seconds(row *table.Row, column int) (float64, bool) {
	if column == schema.Absent || row.At(column).Empty() {
		return 0, true
	}
	q, ok := quantityOf(row.At(column))
	q, err := q.Under(r.claims[column].Unit)
	ratio, _ := quantity.Workweek{}.Seconds(q.Unit.Time)
	return q.Value.Mul(ratio).Float(), ok && err == nil
}

// secondsIn adds up a column of the sample.
func (r *resolver) secondsIn(column int) (sum float64) {
	for i := range r.Rows {
		if value, ok := r.seconds(&r.Rows[i], column); ok {
			sum += value
		}
	}
	return sum
}

// sumsUp reports whether, in most rows of the sample, a column is the quantity times the time of a piece, plus the
// set-up if one is given. It may be rounded, and in a unit that it does not state.
func (r *resolver) sumsUp(column, count, piece, setup int) bool {
	agree := 0
	for i := range r.Rows {
		var values [4]float64
		readable := true
		for k, c := range [...]int{column, count, piece, setup} {
			value, ok := r.seconds(&r.Rows[i], c)
			values[k], readable = value, readable && ok
		}
		want := values[1]*values[2] + values[3]
		if readable && want > 0 && slices.ContainsFunc([]float64{1, 60, 3600, 1.0 / 60, 1.0 / 3600}, func(unit float64) bool {
			return math.Abs(values[0]*unit-want) <= 0.01*want
		}) {
			agree++
		}
	}
	return 2*agree > r.evidence[column].filled
}

// namesMachine reports whether a text is a kind of machine and its number or letter, such as "Oven 2" or "CNC-1".
func namesMachine(text string) bool {
	words := schema.Words(text)
	return len(words) == 2 && len(words[1]) <= 2 && among(words[0], vocab.Machine+vocab.Equipment+vocab.Tool)
}

// numbersMachines tells the 1, 2, 1 under "Oven" from temperatures.
func (r *resolver) numbersMachines(column int) bool {
	title := r.Table.Titles[column]
	return !strings.HasSuffix(schema.Key(title), "s") && !slices.Contains(r.Machines, title) && r.someCell(column, func(text string) bool { return text == "1" }) &&
		!r.someCell(column, func(text string) bool { return len(text) > 1 || text == "0" })
}

// IsNothing reports whether a cell that may be left empty says as much.
func IsNothing(cell table.Cell) bool {
	return cell.Empty() || len(cell.Text) <= 4 && slices.Contains([]string{"-", "–", "—", "n/a", "na", "none"}, strings.ToLower(cell.Text))
}
