package workbook

import (
	"path"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

// totalsRows returns where the tables on an xlsx sheet have their totals, which need no label to say so.
func (p parts) totalsRows(sheet string) (rows []merge, err error) {
	const mostTables = 256 // each cell is held against them
	linked, err := p.links(sheet)
	for _, l := range linked {
		if err != nil || path.Base(l.Type) != "table" || len(rows) == mostTables {
			continue
		}
		var listed struct {
			Range  string `xml:"ref,attr"`
			Totals int    `xml:"totalsRowCount,attr"`
		}
		err = p.decode(l.Target, &listed)
		delete(p, l.Target) // many links to one part would multiply the size limit
		first, last, _ := strings.Cut(listed.Range, ":")
		if m, ok := rangeOf(first, last); ok && listed.Totals > 0 {
			m.top = max(m.top, m.bottom-listed.Totals+1)
			rows = append(rows, m)
		}
	}
	return rows, err
}

// aggregate matches a formula such as SUM(B2:B9) or SUBTOTAL(109;[.B2:.B9]), and the lines of its range.
var aggregate = lazyregexp.New(`^(?:of:=)?(?:SUM|SUBTOTAL|AVERAGE|COUNTA?|MIN|MAX)\((?:\d+[,;])?[\[.$]*[A-Z]+\$?(\d+):[.$]*[A-Z]+\$?(\d+)\]?\)$`)

// sumsAbove reports whether a formula sums up several rows above its own line.
func sumsAbove(formula string, line int) bool {
	if !strings.HasSuffix(formula, ")") {
		return false
	}
	lines := aggregate.FindStringSubmatch(formula)
	if lines == nil {
		return false
	}
	first, _ := strconv.Atoi(lines[1])
	last, _ := strconv.Atoi(lines[2])
	return first < last && last < line
}
