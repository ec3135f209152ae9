package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// Assign returns the value of Options.Columns that gives a role to one column, from 0, and keeps the rest of the value
// with which the sheet was read. A column whose role cannot stand beside the new one is ignored.
func (s Sheet) Assign(earlier string, column int, role string) (string, error) {
	headings, pairs := make([]string, len(s.Columns)), []string{fmt.Sprintf("%s=%d", role, column+1)}
	for i, c := range s.Columns {
		headings[i] = c.Heading
	}
	headed := slices.ContainsFunc(headings, func(text string) bool { return text != "" })
	for i, c := range s.Columns {
		switch {
		case i == column || c.Role == "" || c.Role == schema.None.String():
		case rivals(c.Role, role) || rivals(role, c.Role):
			pairs = append(pairs, fmt.Sprintf("ignore=%d", i+1))
		case !headed: // nothing else would say what the column is
			pairs = append(pairs, fmt.Sprintf("%s=%d", c.Role, i+1))
		}
	}
	before, err := schema.ParseChoice(earlier, exactRole)
	if err != nil {
		return "", err
	}
	added, err := schema.ParseChoice(strings.Join(pairs, ","), exactRole)
	if err != nil {
		return "", err
	}
	picks, err := added.Picks(nil)
	return before.With(headings, picks...), err
}

func exactRole(word string) schema.Meaning {
	return schema.Meaning{Role: schema.Role(max(slices.Index(Roles(), word), 0))}
}

// rivals reports whether role a says what role b does.
func rivals(a, b string) bool {
	isTime := func(role string) bool { return role == "length" || role == "piece" || role == "speed" }
	return a == b || a == "penalty" && (b == "alpha" || b == "beta") || isTime(a) && (isTime(b) || strings.HasPrefix(b, "length@"))
}
