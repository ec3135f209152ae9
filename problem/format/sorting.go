package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

var digitRun = lazyregexp.New(`\d+`)

// SortCells returns the positions of a column's cells in rising or falling order: amounts, then dates, then other texts,
// in which A-9 comes before A-10. Empty cells come last either way, and equal ones keep their order.
func SortCells(texts []string, falling bool) []int {
	const amount, date, words, empty = 0, 1, 2, 3
	type key struct {
		kind  int
		value float64
		text  string
	}
	order, mark := clock.AnyOrder, number.Point
	for _, text := range texts {
		if order == clock.AnyOrder {
			order = clock.Evidence(text)
		}
		if _, fraction, has := strings.Cut(text, ","); has && len(fraction) != 3 && number.Is(text) && !strings.Contains(fraction, ".") {
			mark = number.Comma
		}
	}
	keyOf := func(text string) key {
		if text = strings.TrimSpace(text); text == "" {
			return key{kind: empty}
		}
		if q, err := quantity.Parse(text, mark, quantity.Workweek{}); err == nil {
			minutes := map[quantity.TimeUnit]float64{quantity.Second: 1.0 / 60, quantity.Hour: 60, quantity.Day: 24 * 60}[q.Unit.Time]
			return key{kind: amount, value: q.Value.Float() * cmp.Or(minutes, 1)}
		}
		if moment, err := clock.Parse(text, cmp.Or(order, clock.DayFirst)); err == nil {
			if at, dated := moment.Time(); dated {
				return key{kind: date, value: float64(at)}
			}
		}
		const longest = 20
		return key{kind: words, text: digitRun.ReplaceAllStringFunc(strings.ToLower(text), func(digits string) string {
			return strings.Repeat("0", max(longest-len(digits), 0)) + digits
		})}
	}
	keys, positions, known := make([]key, len(texts)), make([]int, len(texts)), map[string]key{}
	for i, text := range texts {
		if _, seen := known[text]; !seen {
			known[text] = keyOf(text)
		}
		keys[i], positions[i] = known[text], i
	}
	slices.SortFunc(positions, func(i, j int) int {
		a, b := keys[i], keys[j]
		if falling && a.kind != empty && b.kind != empty {
			a, b = b, a
		}
		return cmp.Or(a.kind-b.kind, cmp.Compare(a.value, b.value), cmp.Compare(a.text, b.text), i-j)
	})
	return positions
}
