package intake

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Match reads a row as headings.
func (r *Reader) Match(row *table.Row) schema.Match {
	return r.Choice.Match(TitlesOf(row), r.vocabulary)
}

// TitlesOf returns the text of each cell.
func TitlesOf(row *table.Row) []string {
	titles := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		titles[i] = cell.Text
	}
	return titles
}

// HeaderScore returns how many headings a row holds, if it is more likely a header than data.
func (r *Reader) HeaderScore(row *table.Row, usable func(*schema.Match) bool) int {
	numbers, words := row.Count()
	if words == 0 || numbers > 0 && words < 2 {
		return 0
	}
	if m := r.Match(row); usable(&m) && (numbers == 0 || m.Known >= 2 && !slices.ContainsFunc(m.Layout[:], func(column int) bool {
		return row.At(column).Numeric()
	})) {
		return m.Known
	}
	return 0
}

// FindHeader returns the index of the row with the most known headings above the data, or -1.
func (r *Reader) FindHeader(top []table.Row, usable func(*schema.Match) bool) int {
	header, _ := BestHeader(top, func(row *table.Row) int { return r.HeaderScore(row, usable) })
	return header
}

// BestHeader returns the index of the row with the highest score above the data, or -1, and that score.
func BestHeader(top []table.Row, score func(*table.Row) int) (header, best int) {
	header = -1
	for i := range top {
		if score := score(&top[i]); score > best {
			header, best = i, score
		} else if numbers, _ := top[i].Count(); best > 1 && numbers > 0 {
			break
		}
	}
	return header, best
}

// UnusedTitles returns the titles of the columns without a role.
func UnusedTitles(titles []string, layout *schema.Layout) []string {
	var unused []string
	for column, title := range titles {
		if layout.RoleOf(column) == schema.None && strings.TrimSpace(title) != "" {
			unused = append(unused, title)
		}
	}
	return unused
}

// NoteIgnored names the columns or keys that have no role.
func (r *Reader) NoteIgnored(line int, what string, titles []string, layout *schema.Layout) {
	ignored := UnusedTitles(titles, layout)
	if len(ignored) > 1 {
		what += "s"
	}
	if len(ignored) > 0 {
		r.NoteOnce(line, fmt.Sprintf("ignored the %s %s", what, message.QuoteAll(ignored)))
	}
}

// IsComment reports whether a row begins with # or //, and is neither a job like #12 nor an error like #DIV/0!.
func IsComment(row *table.Row) bool {
	text := row.At(0).Text
	if !strings.HasPrefix(text, "#") && !strings.HasPrefix(text, "//") {
		return false
	}
	if text == "#" || text == "//" {
		return true
	}
	numbers, _ := row.Count()
	return numbers == 0 && (strings.ContainsFunc(text, unicode.IsLower) || strings.Contains(text, " "))
}

// IsUnits reports whether a row gives units, going by a column of times.
func IsUnits(row *table.Row, layout *schema.Layout, times schema.Role) bool {
	unit := strings.TrimSpace(row.At(layout[times]).Text)
	numbers, _ := row.Count()
	_, stated := quantity.InHeading(unit)
	alone, _ := quantity.ParseUnit(unit)
	return numbers == 0 && !strings.ContainsAny(unit, "0123456789") && strings.Trim(row.At(layout[schema.Name]).Text, "- ") == "" &&
		(unit == "-" || strings.HasPrefix(unit, "(") || strings.HasPrefix(unit, "[") || stated.IsLength() || alone.IsLength() && unit == strings.ToLower(unit))
}

// AssumedColumns is the note on a table without a header.
func AssumedColumns(roles []schema.Role) string {
	names := make([]string, len(roles))
	for i, role := range roles {
		names[i] = role.String()
	}
	return "there is no header, so the columns were taken as " + strings.Join(names, ", ") + "; pass --columns for another order"
}

// TooManyCells is the message for a row that is wider than its table.
const TooManyCells = "the row has %d cells and the table has %d; put quotes around a name or number that contains the separator"
