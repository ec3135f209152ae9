package table

import (
	"hash/crc32"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Tally sums up the cells of a sheet, so that a reader can tell whether someone has changed what a writer put there. It
// stays the same when rows are sorted, columns are moved, or a spreadsheet saves the sheet in its own way.
type Tally struct {
	Columns  []uint32 // 0 for one that is empty
	Stressed int      // the cells that are not empty, and bold or italic
}

// mostTallied columns have a sum of their own. The last one also takes those beyond it.
const mostTallied = 1000

// AddText adds a text, of which only the visible characters count.
func (t *Tally) AddText(column int, text string) {
	text = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || !unicode.IsGraphic(r) || r == unicode.ReplacementChar {
			return -1
		}
		return r
	}, text)
	if column = min(column, mostTallied-1); text != "" {
		t.Columns = append(t.Columns, make([]uint32, max(column+1-len(t.Columns), 0))...)
		sum := crc32.ChecksumIEEE([]byte(text))
		t.Columns[column] += sum * (sum | 1) // a plain sum of such checks would miss digits that change places
	}
}

// AddNumber adds a stored number, to the precision of a date's seconds.
func (t *Tally) AddNumber(column int, value float64) {
	t.AddText(column, strconv.FormatFloat(math.Round(value*24*3600)+0, 'g', 12, 64))
}

// AddRow adds cells that were read.
func (t *Tally) AddRow(row *Row) {
	for column, cell := range row.Cells {
		if stored := cell.Stored(); cell.Merged {
			continue
		} else if stored.Format != nil {
			t.AddNumber(column, stored.Number)
		} else {
			t.AddText(column, cell.Text)
		}
	}
}
