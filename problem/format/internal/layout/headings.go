package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file reads what surrounds a header: further rows of headings or units, and other tables at its side.

// stackHeadings joins the rows above and below the header to it, if they belong to it, and returns the titles.
func (c *finder) stackHeadings(t *table.Table, top []table.Row, titles []string) []string {
	header := c.Headings[0]
	if header > 0 && !t.Separator.Aligned() && top[header-1].Line+1 == c.Header.Line && c.groupsColumns(&top[header-1]) {
		stacked := stack(intake.TitlesOf(&top[header-1]), titles)
		if !slices.EqualFunc(stacked[:len(titles)], titles, func(a, b string) bool { return claim.Of(a) == claim.Of(b) }) {
			titles, c.Headings = stacked, append(c.Headings, header-1)
		}
	}
	for below := header + 1; below < min(len(top), header+3); below++ {
		lower := intake.TitlesOf(&top[below])
		if t.Separator.Aligned() && len(lower) == len(titles)-1 {
			lower = append([]string{""}, lower...) // nothing stands below the names
		}
		units, continues := c.continues(&top[below], lower, titles)
		if !continues || t.Separator.Aligned() && (!units || len(lower) != len(titles)) {
			break
		}
		if units {
			c.Note(top[below].Line, "read %s as the units of the columns", message.Quote(top[below].String()))
			lower[c.Left] = unlessUnitLabel(lower[c.Left])
			for column := range min(len(lower), len(titles)) {
				if unit := strings.Trim(lower[column], "()[]-– "); unit != "" && unit != titles[column] {
					titles[column] += " (" + unit + ")"
				}
			}
		} else {
			titles = stack(titles, lower)
		}
		c.Headings = append(c.Headings, below)
	}
	return titles
}

// Headings is stackHeadings for any table. It also returns the index of the row that follows them.
func Headings(t *table.Table, top []table.Row, header int) (titles []string, data int) {
	c := finder{Reader: &intake.Reader{}, Layout: &Layout{Header: &top[header], Headings: []int{header}}}
	c.Left, _ = c.Header.Span()
	titles = c.stackHeadings(t, top, intake.TitlesOf(c.Header))
	return titles, slices.Max(c.Headings) + 1
}

// groupsColumns reports whether a row above the header could head groups of its columns, and is no title.
func (p *Layout) groupsColumns(row *table.Row) bool {
	values, _ := CountValues(row.Cells)
	_, words := CountValues(row.Cells[min(p.Left+1, len(row.Cells)):])
	return values == 0 && words > 0 && !intake.IsComment(row) && LabelsIn(row.Cells, 0, 0, true) == nil
}

func unlessUnitLabel(text string) string {
	if settings, _ := assemble.SettingsOf(text); slices.Contains(settings, assemble.Unit) {
		return ""
	}
	return text
}

// continues reports whether a row below the header belongs to it, and whether it holds only units.
func (p *Layout) continues(row *table.Row, lower, titles []string) (units, continues bool) {
	if len(lower) <= p.Left {
		return false, false
	}
	plain, known, own := 0, 0, 0
	for column, text := range lower {
		text = strings.TrimSpace(text)
		if column == p.Left {
			text = unlessUnitLabel(text)
		}
		_, isUnit := quantity.ParseUnit(text)
		switch cell := row.At(column); {
		case text == "" || cell.Merged && !cell.Across || column < len(titles) && text == titles[column]:
			continue
		case isUnit && column < len(titles):
			known++
		case claim.IsValue(table.Cell{Text: text}) || strings.HasPrefix(text, "[") && strings.ContainsAny(text, "0123456789"):
			return false, false
		case text == "-" || text == "–" || text[0] == '(' || text[0] == '[':
		default:
			if plain++; column == p.Left && !claim.Qualifies(text) {
				return false, false
			}
		}
		own++
	}
	named := claim.Of(titles[p.Left]).Role == schema.Name && unlessUnitLabel(lower[p.Left]) != "" && lower[p.Left] != titles[p.Left]
	if named && own == 1 { // a job called "Day", or a section
		return false, false
	}
	units = plain == 0 || known > plain
	return units, units && own > 0 || plain > 1
}

// stack joins two rows of headings. An upper one spreads over the empty cells to its right, as a merged one would.
func stack(upper, lower []string) []string {
	titles := make([]string, max(len(upper), len(lower)))
	upper, lower = append(slices.Clone(upper), titles[len(upper):]...), append(slices.Clone(lower), titles[len(lower):]...)
	for column := range titles {
		if column > 0 && upper[column] == "" && lower[column] != "" && lower[column-1] != "" && claim.Spreads(titles[column-1], lower[column]) {
			upper[column] = upper[column-1]
		}
		titles[column] = claim.Stacked(upper[column], lower[column])
	}
	return titles
}

// IsBeside reports whether a column belongs to another table.
func (p *Layout) IsBeside(column int) bool { return column < len(p.Beside) && p.Beside[column] }

// OwnCells returns a row without the cells of other tables.
func (p *Layout) OwnCells(row *table.Row) []table.Cell {
	if p.Beside == nil {
		return row.Cells
	}
	cells := row.Cells
	for len(cells) > 0 && (p.IsBeside(len(cells)-1) || cells[len(cells)-1].Text == "") {
		cells = cells[:len(cells)-1]
	}
	cells = slices.Clone(cells)
	for column := range cells {
		if p.IsBeside(column) {
			cells[column] = table.Cell{}
		}
	}
	return cells
}

// block is a run of columns between empty ones.
type block struct{ first, end int }

func (b block) of(row *table.Row) []table.Cell {
	return row.Cells[min(b.first, len(row.Cells)):min(b.end, len(row.Cells))]
}

func blocksOf(rows []table.Row) (blocks []block) {
	var used []bool
	for _, row := range rows {
		_, end := row.Span()
		used = append(used, make([]bool, max(end-len(used), 0))...)
		for column := range end {
			used[column] = used[column] || !row.Cells[column].Empty()
		}
	}
	for column, filled := range used {
		switch {
		case filled && column > 0 && used[column-1]:
			blocks[len(blocks)-1].end++
		case filled:
			blocks = append(blocks, block{column, column + 1})
		}
	}
	return blocks
}

// rowsOf returns what some rows have in the block, in the same columns.
func (b block) rowsOf(rows []table.Row) (own []table.Row) {
	for i := range rows {
		if row := (table.Row{Line: rows[i].Line, Cells: append(make([]table.Cell, b.first), b.of(&rows[i])...)}); row.String() != "" {
			own = append(own, row)
		}
	}
	return own
}

// SideBySide cuts rows into the tables that stand beyond empty columns. Blocks that fill the same rows are one table.
func SideBySide(rows []table.Row) (tables [][]table.Row) {
	blocks := blocksOf(rows[:min(len(rows), table.TopRows)])
	for i := 0; i < len(blocks) && len(blocks) > 1; i++ {
		own := blocks[i].rowsOf(rows)
		if last := len(tables) - 1; last >= 0 && (blocks[i].end-blocks[i].first == 1 || len(own) > 1 && own[len(own)-1].Line == tables[last][len(tables[last])-1].Line && own[0].Line >= tables[last][0].Line && own[0].Line <= tables[last][0].Line+2 &&
			claim.Of(own[0].At(blocks[i].first).Text).Role.Field().Kind != schema.Text) {
			blocks[i].first = blocks[i-1].first
			tables[last] = blocks[i].rowsOf(rows)
		} else {
			tables = append(tables, own)
		}
	}
	return tables
}

// Other is a table at the side of the jobs.
type Other struct {
	*table.Table
	Name string // of its first cell
	Note string // for when it is not used
}

// other returns the table in a block, as far as it reaches among the first few thousand rows.
func (c *finder) other(b block, note string) Other {
	var rows []table.Row
	for row, all := new(table.Row), c.Table.Open(); row.Line < 100*table.TopRows; {
		if more, _ := all.Next(row); !more { // the scan of the rows reports an error
			break
		} else if row.Line >= c.Line-1 {
			rows = append(rows, b.rowsOf([]table.Row{*row})...)
		}
	}
	return Other{c.Table.Holding(rows), table.Letters(b.first) + strconv.Itoa(rows[0].Line), note}
}

// readBeside finds the other tables that stand beyond an empty column, and takes the settings in them.
func (c *finder) readBeside(titles []string, rows, body []table.Row) {
	blocks := blocksOf(rows)
	titlesIn := func(b block) []string { return titles[min(b.first, len(titles)):min(b.end, len(titles))] }
	main := slices.IndexFunc(blocks, func(b block) bool { return claim.Times(titlesIn(b), c.Choice) })
	for i, b := range blocks {
		if main < 0 || i == main || !c.standsApart(b, blocks[main], titlesIn(b), body) {
			continue
		}
		c.Beside = append(c.Beside, make([]bool, b.end-len(c.Beside))...)
		for column := b.first; column < b.end; column++ {
			c.Beside[column] = true
		}
		var skipped []string
		for _, row := range rows {
			if cells := b.of(&row); c.takeSettings(cells, row.Line, b.first) == "" {
				if text := (&table.Row{Cells: cells}).String(); text != "" {
					skipped = append(skipped, text)
				}
			}
		}
		const farthest = 256
		note := "ignored the cells beside the table, left or right of the header: " + message.QuoteAll(skipped)
		if len(skipped) > 1 && b.end-b.first > 1 && b.end < farthest && len(skipped) == len(b.rowsOf(rows)) && c.Line < 100*table.TopRows {
			c.Others = append(c.Others, c.other(b, note))
		} else if len(skipped) > 0 {
			c.Note(c.Header.Line, "%s", note)
		}
	}
}

// standsApart reports whether a block is another table, and not more columns for the jobs of the main one.
func (c *finder) standsApart(b, main block, titles []string, body []table.Row) bool {
	irregular := len(titles) < b.end-b.first
	for i, title := range titles {
		_, named := c.Choice.RoleOf(title)
		labels := i+1 < len(titles) && LabelsIn([]table.Cell{{Text: title}, {Text: titles[i+1]}}, 0, 0, true) != nil
		role := claim.Of(title).Role
		if kind := role.Field().Kind; named || !labels && kind != schema.Text && kind != schema.Internal && !claim.IsTime(role) {
			return false
		}
		irregular = irregular || labels || strings.TrimSpace(title) == ""
	}
	return irregular || b.end-b.first > 1 && slices.ContainsFunc(body, func(row table.Row) bool {
		values, _ := CountValues(main.of(&row))
		filled, words := CountValues(b.of(&row))
		return values > 1 && filled+words == 0 && !claim.IsSummary(&row) || values == 0 && filled+words > 0
	})
}
