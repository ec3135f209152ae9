package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
)

// What fits across a sheet of A4 or Letter at 10 pt in the widest usual font, in digits, and down it, in points.
const pageWidth, pageHeight = 114, 510

const (
	lineHeight, titleHeight = 14, 24
	padding                 = 2      // of a text in its column
	widestText, narrowText  = 28, 11 // the widths at which a text wraps, on the screen and where room is short
)

// measure gives a column the width of its widest cell, but wraps texts and headings at the given width.
func (p *plan) measure(c *column, most int) {
	if c.widest == nil {
		c.widest = p.widestIn(c)
	}
	c.width = max(min(c.widest.word, most), c.widest.number, min(c.widest.text, max(most, c.narrowest)))
}

// widest is the room that a column's cells need, and the words of its heading.
type widest struct{ word, number, text int }

func (p *plan) widestIn(c *column) *widest {
	var w widest
	for word := range strings.FieldsSeq(c.heading) {
		width, _ := encode.Words(word).Width()
		w.word = max(w.word, width+padding+1)
	}
	for i, cell := range c.cells {
		switch width, wraps := cell.Width(); {
		case !wraps && cell.Stressed():
			w.number = max(w.number, width+3)
		case !wraps:
			w.number = max(w.number, width+1)
		case p.lines[i].change == nil: // a changeover's words run across the columns
			w.text = max(w.text, width+padding)
		}
	}
	return &w
}

// fit measures the columns that must be on a page, and as many of the others as find room. It makes texts narrower
// before it leaves a column out, and returns how many of the others fit.
func (p *plan) fit(needed, wanted []column) int {
	total := func(columns []column, most int) (sum int) {
		for i := range columns {
			p.measure(&columns[i], most)
			sum += columns[i].width
		}
		return sum
	}
	count := 0
	for room := pageWidth - total(needed, narrowText); count < len(wanted); count++ {
		if room -= total(wanted[count:count+1], narrowText); room < 0 {
			break
		}
	}
	most := widestText
	for total(needed, most)+total(wanted[:count], most) > pageWidth && most > narrowText {
		most--
	}
	total(wanted[count:], widestText)
	return count
}

// page is a sheet with its columns.
type page struct {
	*plan
	*encode.Grid
	columns []column
	name    int // the column of the jobs' names
}

// newPage lays out some columns, of which the first are printed. Those after the lead begin with the jobs' names.
func (p *plan) newPage(book *encode.Book, sheet string, frozen, printed int, lead []column, more ...[]column) page {
	g := page{plan: p, columns: slices.Concat(lead, slices.Concat(more...)), name: len(lead)}
	g.widen(g.columns[:printed])
	layout := encode.Layout{Frozen: frozen, Paper: true}
	for _, c := range g.columns {
		layout.Widths = append(layout.Widths, c.width)
	}
	g.Grid = book.Grid(sheet, layout)
	g.Put(encode.Line{Face: encode.Remark}, encode.Words(fmt.Sprintf("%s with each plan. Make your changes on the sheet %s.", own.Stamp, p.JobsSheet)))
	return g
}

// widen spends spare room, since paper cuts off a title or a changeover's words where the columns end.
func (g page) widen(printed []column) {
	const leastWidth = 100
	spare, words := pageWidth, 0
	for _, c := range printed {
		spare -= c.width
	}
	for i, l := range g.lines {
		if width, _ := printed[g.name].cells[i].Width(); l.change != nil {
			for _, c := range printed[g.name+1:] {
				if !c.cells[i].Absent() {
					break
				}
				width -= c.width
			}
			words = max(words, width+padding)
		}
	}
	more := max(min(words-printed[g.name].width, spare), 0)
	printed[g.name].width += more
	for i := range spare - more - (pageWidth - leastWidth) {
		printed[i%len(printed)].width++
	}
}

// heightOf returns the points that a row needs, erring on the high side.
func heightOf(fields []encode.Field, width func(column int) int) int {
	most := 1
	for i, f := range fields {
		if f.Wraps() {
			most = max(most, wrapped(f.Text(), max(width(i)-padding, 1)))
		}
	}
	return most*lineHeight + 4
}

// wrapped counts the lines that a text takes.
func wrapped(text string, width int) (lines int) {
	for paragraph := range strings.Lines(text) {
		used := -1
		lines++
		for word := range strings.FieldsSeq(paragraph) {
			size, _ := encode.Words(word).Width()
			if used += 1 + size; used > width && used > size {
				lines, used = lines+1, size
			}
			lines, used = lines+(used-1)/width, (used-1)%width+1
		}
	}
	return lines
}

// header writes the headings, and returns their height.
func (g page) header() int {
	var fields []encode.Field
	for _, c := range g.columns {
		heading := encode.Words(c.heading)
		if c.widest.text == 0 {
			heading = heading.As(encode.RightHeading)
		}
		fields = append(fields, heading)
	}
	height := heightOf(fields, func(i int) int { return g.columns[i].width - 1 }) // bold type is wider
	g.Put(encode.Line{Face: encode.Heading, Height: height}, fields...)
	return height
}

// row returns the cells of a line, and how to set them.
func (g page) row(index int) (encode.Line, []encode.Field) {
	fields := make([]encode.Field, len(g.columns))
	for i, c := range g.columns {
		fields[i] = c.cells[index]
	}
	width := func(i int) int { return g.columns[i].width }
	if g.lines[index].change == nil {
		return encode.Line{Face: encode.Body, Height: heightOf(fields, width)}, fields
	}
	// Its words run on over the empty cells at their right. Merged cells would keep a planner from sorting.
	fields[g.name] = fields[g.name].As(encode.Aside)
	return encode.Line{Face: encode.Italic, Height: lineHeight + 4}, fields
}

// lead returns the columns that say where and when.
func (p *plan) lead(withMachine bool) []column {
	if withMachine && p.features&hasMachine != 0 {
		return []column{p.machine, p.start, p.end}
	}
	return []column{p.start, p.end}
}

// writePlan gives all lines in order of time. What does not fit the page is only on the screen.
func (p *plan) writePlan(book *encode.Book) {
	const header = 3
	lead := p.lead(true)
	needed := slices.Concat(lead, p.names, p.dues, p.lateness)
	wanted := slices.Concat(p.costs, p.particulars, p.early, p.rest)
	printed := len(needed) + p.fit(needed, wanted)
	for _, why := range p.ofJobs("Why late", func(l *line) encode.Field { return optionalWords(p.Reasons[l.slot.Job]) }) {
		p.measure(&why, 2*pageWidth)
		wanted = append(wanted, why)
	}
	g := p.newPage(book, p.Plan, header, printed, needed[:len(lead)], needed[len(lead):], wanted)
	g.Put(encode.Line{Face: encode.Title, Height: titleHeight}, encode.Words(p.Headline))
	g.header()
	for i := range p.lines {
		line, fields := g.row(i)
		g.Put(line, fields...)
	}
	g.Filter(header, len(g.columns))
	g.Print(header-1, printed)
}

// writeLists gives each machine's lines on pages of their own, each with its title and headings.
func (p *plan) writeLists(book *encode.Book) {
	lead := p.lead(false)
	needed, wanted := slices.Concat(lead, p.names, p.lateness), slices.Concat(p.dues, p.particulars)
	wanted = wanted[:p.fit(needed, wanted)]
	late, dues := len(lead)+len(p.names), min(len(p.dues), len(wanted))
	g := p.newPage(book, p.Lists, 0, len(needed)+len(wanted), needed[:len(lead)], needed[len(lead):late], wanted[dues:], wanted[:dues], needed[late:])
	byMachine := make([][]int, p.MachineCount())
	for i, l := range p.lines {
		if l.machine != noMachine {
			byMachine[l.machine] = append(byMachine[l.machine], i)
		}
	}
	for m, lines := range byMachine {
		room := 0
		for at, i := range lines {
			line, fields := g.row(i)
			if room < line.Height {
				if g.Lines() > 1 {
					g.NewPage()
				}
				g.Put(encode.Line{Face: encode.Title, Height: titleHeight}, encode.Words(p.listTitle(problem.Machine(m), at > 0)))
				room = pageHeight - titleHeight - g.header()
			}
			room -= line.Height
			g.Put(line, fields...)
		}
	}
	g.Print(2, len(g.columns))
}

func (p *plan) listTitle(m problem.Machine, continued bool) string {
	title := fmt.Sprint("Machine ", m+1)
	if int(m) < len(p.MachineNames) && p.MachineNames[m] != "" {
		title = p.MachineNames[m]
	}
	if continued {
		title += ", continued"
	}
	switch {
	case !p.hasPlan():
		return title + ": NO PLAN, only the nearest to one"
	case p.line != nil && p.line.Dated():
		return title + p.line.Start().UTC().Format(" — plan from Mon 2 Jan 2006 15:04")
	}
	return title
}
