package main

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// rowID is a row's line in its file, which has blank lines without end. A row that was inserted has a negative one.
type rowID int

// run is the rows from one id up to another.
type run [2]rowID

// mostRows and mostColumns bound a table that is edited.
const mostRows, mostColumns = 200_000, 200

// corrections say how a table differs from its file.
type corrections struct {
	// Order has the rows that stand in place of the file's first Replaced lines.
	Order    []run                    `json:"order,omitempty"`
	Replaced rowID                    `json:"replaced,omitempty"`
	Inserted rowID                    `json:"inserted,omitempty"` // how many rows ever were
	Cells    map[rowID]map[int]string `json:"cells,omitempty"`    // by row, and by column from 0
}

func (c *corrections) none() bool { return c.Order == nil && c.Replaced == 0 && len(c.Cells) == 0 }

// rows returns those up to the last that is not blank, and so many more.
func (c *corrections) rows(sheet *format.Worksheet, spare int) (ids []rowID) {
	last := max(rowID(sheet.Lines()), c.Replaced)
	for id := range c.Cells {
		last = max(last, id)
	}
	for _, r := range append(slices.Clip(c.Order), run{c.Replaced + 1, last + rowID(spare)}) {
		for id := r[0]; id <= r[1]; id++ {
			ids = append(ids, id)
		}
	}
	return ids
}

func runsOf(ids []rowID) (runs []run) {
	for _, id := range ids {
		if last := len(runs) - 1; last >= 0 && runs[last][1]+1 == id {
			runs[last][1] = id
		} else {
			runs = append(runs, run{id, id})
		}
	}
	return runs
}

// through is rows, with as many spare ones as it takes to reach some.
func (c *corrections) through(sheet *format.Worksheet, wanted ...rowID) []rowID {
	far := *c
	far.Cells = map[rowID]map[int]string{min(slices.Max(append(wanted, 0)), mostRows): nil}
	if some, all := c.rows(sheet, 0), far.rows(sheet, 0); len(all) < len(some) {
		return some
	}
	return far.rows(sheet, 0)
}

// arrange changes the order of the rows, up to some at least.
func (c *corrections) arrange(sheet *format.Worksheet, reached []rowID, change func([]rowID) []rowID) {
	ids := c.through(sheet, reached...)
	c.Replaced = max(c.Replaced, slices.Max(append(slices.Clip(ids), 0)))
	c.Order = runsOf(change(ids))
}

// text returns a row's cells.
func (c *corrections) text(sheet *format.Worksheet, id rowID) []string {
	cells := sheet.Cells(int(id))
	for column, text := range c.Cells[id] {
		cells = append(cells, make([]string, max(column+1-len(cells), 0))...)
		cells[column] = text
	}
	return cells
}

func at(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}

type cellEdit struct {
	Row    rowID  `json:"row"`
	Column int    `json:"column"`
	Text   string `json:"text"`
}

// alike reports whether two texts differ only in what no one can see in a cell.
func alike(a, b string) bool {
	return a == b || strings.TrimSpace(forGrid.Replace(a)) == strings.TrimSpace(forGrid.Replace(b))
}

// write makes some edits, and returns those that changed anything. A cell that has its file's text again is the file's.
func (c *corrections) write(sheet *format.Worksheet, edits []cellEdit) (made []cellEdit) {
	cells := map[rowID]map[int]string{}
	maps.Copy(cells, c.Cells)
	for _, e := range edits {
		own := at(sheet.Cells(int(e.Row)), e.Column)
		now, edited := cells[e.Row][e.Column]
		if edited && alike(now, e.Text) || !edited && alike(own, e.Text) {
			continue
		}
		row := map[int]string{}
		maps.Copy(row, cells[e.Row])
		if row[e.Column] = strings.TrimSpace(e.Text); alike(own, e.Text) {
			delete(row, e.Column)
		}
		if cells[e.Row], made = row, append(made, e); len(row) == 0 {
			delete(cells, e.Row)
		}
	}
	c.Cells = cells
	return made
}

func (c *corrections) revision(sheet *format.Worksheet) format.Revision {
	r := format.Revision{Worksheet: sheet}
	if c.none() {
		return r
	}
	moved := c.Order != nil || c.Replaced > 0
	if moved {
		r.Rows = []int{}
	}
	for i, id := range c.rows(sheet, 0) {
		if moved {
			r.Rows = append(r.Rows, int(max(id, 0)))
		}
		for column, text := range c.Cells[id] {
			r.Edits = append(r.Edits, format.Edit{Line: i + 1, Column: column, Text: text})
		}
	}
	return r
}

// editable returns a copy of the project, and one of its tables to change.
func (d *desk) editable(id tableID) (*project, *table, *format.Worksheet, error) {
	next := d.now().changed()
	t, err := next.table(id)
	if err != nil {
		return nil, nil, nil, err
	}
	sheet := d.worksheet(next, t)
	if sheet == nil || sheet.Partial {
		return nil, nil, nil, errors.New("this table cannot be changed here")
	}
	return next, t, sheet, nil
}

type editArgs struct {
	Table tableID    `json:"table"`
	Cells []cellEdit `json:"cells"`
}

func (d *desk) edit(args editArgs) error {
	next, t, sheet, err := d.editable(args.Table)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(args.Cells, func(e cellEdit) bool { return e.Row > mostRows || e.Column < 0 || e.Column >= mostColumns }) {
		return errors.New("the page edits at most " + strconv.Itoa(mostRows) + " rows and " + strconv.Itoa(mostColumns) + " columns")
	}
	switch made := t.write(sheet, args.Cells); len(made) {
	case 0:
	case 1:
		d.change("edit "+letters(made[0].Column)+strconv.Itoa(1+slices.Index(t.rows(sheet, 0), made[0].Row)), next)
	default:
		d.change("edit "+termtext.Count(len(made), "cell"), next)
	}
	return nil
}

// letters names a column, which counts from 0.
func letters(column int) string {
	name, _ := excelize.ColumnNumberToName(column + 1) // the reader and mostColumns keep it within a sheet
	return name
}

type pasteArgs struct {
	Table tableID `json:"table"`
	Text  string  `json:"text"`
	// Rows are those on show from the chosen cell down. Height and Width are those of the selection, which one cell fills.
	Rows   []rowID `json:"rows"`
	Column int     `json:"column"`
	Height int     `json:"height"`
	Width  int     `json:"width"`
}

func (d *desk) paste(args pasteArgs) error {
	_, t, sheet, err := d.editable(args.Table)
	if err != nil {
		return err
	}
	block, rows := splitClipboard(args.Text), args.Rows
	if len(block) == 1 && len(block[0]) == 1 {
		block = slices.Repeat([][]string{slices.Repeat(block[0], max(args.Width, 1))}, max(args.Height, 1))
	}
	for next := max(t.Replaced, slices.Max(append(t.through(sheet, rows...), 0))) + 1; len(rows) < len(block); next++ {
		rows = append(rows, next)
	}
	edits := editArgs{Table: args.Table}
	for i, cells := range block {
		for k, text := range cells {
			edits.Cells = append(edits.Cells, cellEdit{rows[i], args.Column + k, text})
		}
	}
	return d.edit(edits)
}

type rowsArgs struct {
	Table tableID `json:"table"`
	Rows  []rowID `json:"rows"`
}

// insert adds a blank row below each of some.
func (d *desk) insert(args rowsArgs) error {
	next, t, sheet, err := d.editable(args.Table)
	if err != nil || len(args.Rows) == 0 {
		return err
	}
	t.arrange(sheet, args.Rows, func(ids []rowID) []rowID {
		added := make([]rowID, len(args.Rows))
		for i := range added {
			t.Inserted++
			added[i] = -t.Inserted
		}
		return slices.Insert(ids, 1+slices.Index(ids, args.Rows[len(args.Rows)-1]), added...)
	})
	d.change("add "+termtext.Count(len(args.Rows), "row"), next)
	return nil
}

func (d *desk) remove(args rowsArgs) error {
	next, t, sheet, err := d.editable(args.Table)
	if err != nil || len(args.Rows) == 0 {
		return err
	}
	gone := map[rowID]bool{}
	for _, id := range args.Rows {
		gone[id] = true
	}
	t.arrange(sheet, args.Rows, func(ids []rowID) []rowID { return slices.DeleteFunc(ids, func(id rowID) bool { return gone[id] }) })
	t.Cells = maps.Clone(t.Cells)
	maps.DeleteFunc(t.Cells, func(id rowID, _ map[int]string) bool { return gone[id] })
	d.change("remove "+termtext.Count(len(gone), "row"), next)
	return nil
}

type tableArgs struct {
	Table tableID `json:"table"`
}

type cellsReply struct {
	// Lines are the file's, each with its cells between unit separators (U+001F), which is far quicker than lists.
	Lines []string `json:"lines,omitempty"`
}

// forGrid also ends lines as a browser's text area does.
var forGrid = strings.NewReplacer("\x1f", " ", "\r\n", "\n", "\r", "\n")

func (d *desk) cells(args tableArgs) (reply cellsReply, err error) {
	sheet, _, err := d.sheetOf(args.Table)
	for line := 1; sheet != nil && line <= sheet.Lines(); line++ {
		cells := sheet.Cells(line)
		for i, text := range cells {
			cells[i] = forGrid.Replace(text)
		}
		reply.Lines = append(reply.Lines, strings.Join(cells[:min(len(cells), mostColumns)], "\x1f"))
	}
	return reply, err
}

func (d *desk) sheetOf(id tableID) (*format.Worksheet, *table, error) {
	if d.now() == nil {
		return nil, nil, errNoProject
	}
	t, err := d.now().table(id)
	if err != nil {
		return nil, nil, err
	}
	return d.worksheet(d.now(), t), t, nil
}

type sortArgs struct {
	rowsArgs
	Column  int  `json:"column"`
	Falling bool `json:"falling"`
}

type sortReply struct {
	Rows []rowID `json:"rows,omitempty"`
}

// sort orders rows for the eye only, since their order in the table may be that of an order's steps.
func (d *desk) sort(args sortArgs) (reply sortReply, err error) {
	sheet, t, err := d.sheetOf(args.Table)
	if sheet == nil {
		return reply, err
	}
	texts := make([]string, len(args.Rows))
	for i, id := range args.Rows {
		texts[i] = at(t.text(sheet, id), args.Column)
	}
	for _, i := range format.SortCells(texts, args.Falling) {
		reply.Rows = append(reply.Rows, args.Rows[i])
	}
	return reply, nil
}
