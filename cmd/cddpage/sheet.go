package main

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format"
)

// description is all that the page shows before a plan.
type description struct {
	Sheet    sheet     `json:"sheet"`
	Lists    int       `json:"lists"`
	Notes    []string  `json:"notes"`
	Question *question `json:"question,omitempty"`
	Command  string    `json:"command"`
	// Unset says what holds while a setting is empty, by its name.
	Unset map[string]string `json:"unset,omitempty"`
}

// sheet is a format.Sheet in the page's words.
type sheet struct {
	Sheets  []string `json:"sheets,omitempty"`
	Name    string   `json:"name"`
	Columns []column `json:"columns,omitempty"`
	Rows    []row    `json:"rows,omitempty"`
	More    bool     `json:"more"`
	Roles   []role   `json:"roles"`
}

type column struct {
	Name    string `json:"name"` // such as B
	Heading string `json:"heading"`
	Role    string `json:"role"`
	Used    bool   `json:"used"`
	Unit    string `json:"unit"`
}

type row struct {
	Name   string         `json:"name"` // such as 3
	Kind   format.RowKind `json:"kind"`
	Remark string         `json:"remark"`
	Cells  []cell         `json:"cells"`
	Asked  bool           `json:"asked"` // the question goes under it
}

type cell struct {
	Name string `json:"name"` // such as B3
	Text string `json:"text"`
}

type describeArgs struct {
	Rows int // how many of the first rows to show
}

const (
	// maxColumns keeps a stray cell far to the right from filling the page.
	maxColumns = 100
	// rowsAround is how many rows are shown on each side of a question that lies beyond the first rows.
	rowsAround = 5
)

func (d *desk) describe(args describeArgs, _ []byte) (description, []byte, error) {
	described := description{
		Question: d.question(),
		Command:  commandLine("cddsolve", append(slices.Clip(d.flags), flag{"output", d.outputName("xlsx")}), d.name),
	}
	if d.fault == nil && d.solved.Shop != nil {
		described.Unset = d.unset()
	}
	for _, note := range d.notes {
		described.Notes = append(described.Notes, d.inPlace(advising(note)))
	}
	if d.reading != nil {
		q := cmp.Or(described.Question, &question{})
		described.Lists = len(d.reading.Factories)
		described.Sheet = sheetOf(d.reading.Sheet(max(args.Rows, q.line+rowsAround)), args.Rows, q)
	}
	return described, nil, nil
}

// sheetOf also finds the question's cell.
func sheetOf(read format.Sheet, firstRows int, q *question) sheet {
	s := sheet{Sheets: read.Sheets, Name: read.Name, More: read.More, Roles: roles(read.Columns)}
	// In a turned sheet, what is shown as a row is a column of the file.
	rowName, columnName, cellName := strconv.Itoa, letters, func(row, column string) string { return column + row }
	if read.Turned {
		rowName, columnName, cellName = letters, strconv.Itoa, func(row, column string) string { return row + column }
	}
	width := len(read.Columns)
	for _, r := range read.Rows {
		width = max(width, len(r.Cells))
	}
	for i := range min(width, max(maxColumns, q.Column)) {
		c := format.Column{}
		if i < len(read.Columns) {
			c = read.Columns[i]
		}
		c.Role = cmp.Or(c.Role, unused)
		s.Columns = append(s.Columns, column{columnName(i + 1), c.Heading, c.Role, c.Role != unused, c.Unit})
	}
	for i, r := range read.Rows {
		if i >= firstRows && (r.Line < q.line-rowsAround || r.Line > q.line+rowsAround) {
			s.More = true
			continue
		}
		shown := row{Name: rowName(r.Line), Kind: r.Kind, Remark: remark(r), Asked: r.Line == q.line}
		for k, c := range s.Columns {
			shown.Cells = append(shown.Cells, cell{Name: cellName(shown.Name, c.Name)})
			if k < len(r.Cells) {
				shown.Cells[k].Text = r.Cells[k]
			}
		}
		if shown.Asked && r.Kind != format.HeadingRow && q.Column > 0 && q.Column <= len(shown.Cells) {
			q.Cell = shown.Cells[q.Column-1].Name
		}
		s.Rows = append(s.Rows, shown)
	}
	if q.Column > 0 && len(s.Rows) > 0 && !slices.ContainsFunc(s.Rows, func(r row) bool { return r.Asked }) {
		s.Rows[max(slices.IndexFunc(s.Rows, func(r row) bool { return r.Kind == format.HeadingRow }), 0)].Asked = true
	}
	return s
}

func letters(number int) string {
	name, err := excelize.ColumnNumberToName(number)
	if err != nil {
		return "#" + strconv.Itoa(number) // beyond any spreadsheet's last column
	}
	return name
}

func remark(r format.Row) string {
	switch r.Kind {
	case format.HeadingRow:
		return "headings"
	case format.SettingRow:
		return cmp.Or(r.Why, "setting")
	case format.SkippedRow:
		return strings.TrimSuffix("skipped: "+r.Why, ": ")
	}
	return ""
}

// role is one thing that a column can be read as.
type role struct {
	Word  string `json:"word"` // as --columns takes it
	Label string `json:"label"`
}

const unused = "-"

// roles returns those that any column can have, and those that only these columns do.
func roles(columns []format.Column) []role {
	var all []role
	labels := map[string]string{}
	for _, field := range format.Fields() {
		all, labels[field.Role] = append(all, role{field.Role, field.Label}), field.Label
	}
	for _, c := range columns {
		if base, machine, onOne := strings.Cut(c.Role, "@"); onOne {
			all = append(all, role{c.Role, labels[base] + " on " + machine})
		} else if c.Role != "" && labels[c.Role] == "" {
			all = append(all, role{c.Role, sentence(c.Role)})
		}
	}
	return all
}

type assignArgs struct {
	Column int // from 0
	Role   string
}

type assignReply struct {
	Columns string `json:"columns"`
}

// assign returns the value of --columns that gives one column a role.
func (d *desk) assign(args assignArgs, _ []byte) (assignReply, []byte, error) {
	if d.reading == nil {
		return assignReply{}, nil, errNoSheet
	}
	columns, err := d.reading.Sheet(1).Assign(d.setting("columns"), args.Column, args.Role)
	return assignReply{columns}, nil, err
}
