package clock

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

var (
	datePieces  = lazyregexp.New(`\d+|\pL+|[^-\s.,/()]`)
	numericDate = lazyregexp.New(`\d+([-./]) ?\d+(?:([-./]) ?\d+|(\.))?`)
	// twoDays matches the 24-26 of "24-26 March", whose 26 is no year.
	twoDays   = lazyregexp.New(`\d\.? ?[-/] ?\d`)
	daysFirst = lazyregexp.New(`^\d+\PL+\d`)
	dateSigns = strings.NewReplacer("年", "/", "月", "/", "日", " ")
)

// readDate reads what is left of a text without its time of day, which may be nothing.
func (m *Moment) readDate(text string, order Order) error {
	if strings.Contains(text, "月") {
		text, order = dateSigns.Replace(text), MonthFirst
	}
	if parts := weekDate.FindStringSubmatch(text); parts != nil {
		return m.setWeekDate(whole(parts[1]), whole(parts[2]), whole(parts[3]))
	}
	var numbers, names []string
	for _, piece := range datePieces.FindAllString(text, -1) {
		_, isMonth := months[piece]
		_, isWeekday := weekdays[piece]
		switch {
		case piece[0] >= '0' && piece[0] <= '9':
			numbers = append(numbers, piece)
		case isFiller(piece) && (len(numbers) > 0 || !isWeekday):
		case isMonth || isWeekday:
			names = append(names, piece)
		default:
			return ErrSyntax
		}
	}
	// The month is looked for from the end, since "mar" is also a Tuesday in "mar 2 mar".
	if last := len(names) - 1; last >= 0 && len(numbers) > 0 && len(numbers) < 3 {
		for _, at := range []int{last, 0} {
			if month, isMonth := months[names[at]]; isMonth {
				m.month, names = month+1, slices.Delete(names, at, at+1)
				break
			}
		}
	}
	if len(names) > 0 {
		place, isWeekday := weekdays[names[0]]
		if _, alsoMonth := months[names[0]]; !isWeekday || len(names) > 1 || alsoMonth && len(numbers) == 0 {
			return ErrSyntax
		}
		m.weekday, m.hasWeekday = weekday(place), true
	}
	switch {
	case len(numbers) == 0 && strings.HasPrefix(text, "-"):
		return ErrSyntax
	case len(numbers) == 0:
		return nil
	case m.month != 0:
		return m.setBesideMonth(text, numbers, order)
	}
	return m.setNumeric(text, numbers, order)
}

// setBesideMonth reads the day, and the year if there is one, of a date whose month is a word.
func (m *Moment) setBesideMonth(text string, numbers []string, order Order) error {
	if len(numbers) == 2 && max(len(numbers[0]), len(numbers[1])) < 4 && (twoDays.MatchString(text) || daysFirst.MatchString(text)) {
		return ErrSyntax
	}
	if len(numbers[0]) == 4 || order == YearFirst && len(numbers[len(numbers)-1]) < 4 {
		slices.Reverse(numbers)
	}
	if m.day = whole(numbers[0]); len(numbers[0]) > 2 || len(numbers) == 2 && !m.setYear(numbers[1]) {
		return ErrSyntax
	}
	return m.check()
}

func (m *Moment) setYear(digits string) bool {
	if m.year, m.shortYear = whole(digits), len(digits) == 2; m.shortYear {
		m.year += 2000
	}
	return m.shortYear || len(digits) == 4 && m.year >= 1000
}

func (m *Moment) setNumeric(text string, numbers []string, order Order) error {
	if digits := numbers[0]; len(numbers) == 1 && len(digits) == len("20270305") && m.hasTime {
		text = digits[:4] + "-" + digits[4:6] + "-" + digits[6:]
		numbers = strings.Split(text, "-")
	}
	form := numericDate.FindStringSubmatch(text)
	switch {
	case form == nil || len(numbers) > 3 || len(numbers) == 3 && form[1] != form[2] || len(numbers[1]) > 2:
		return ErrSyntax
	case len(numbers) == 2 && form[1] != "/" && form[1]+form[3] != ".." && !m.hasTime && !m.hasWeekday:
		return ErrSyntax // 15.3 is a number, and 3-4 a range
	case len(numbers) == 3 && (len(numbers[0]) == 4 || order == YearFirst && len(numbers[2]) < 4):
		numbers, order = []string{numbers[1], numbers[2], numbers[0]}, MonthFirst
	case order == YearFirst && len(numbers) == 2:
		order = MonthFirst
	case order == YearFirst:
		return m.setNumeric(text, numbers, AnyOrder)
	case form[1] == ".":
		order = cmp.Or(order, DayFirst)
	case len(numbers) == 3 && len(numbers[0]) == 2 && len(numbers[2]) == 2:
		if d, exists := dateOf(2000+whole(numbers[0]), whole(numbers[1]), whole(numbers[2])); exists {
			m.yearFirst = d
		}
	}
	if len(numbers[0]) > 2 || len(numbers[1]) > 2 || len(numbers) == 3 && !m.setYear(numbers[2]) {
		return ErrSyntax
	}
	m.day, m.month = whole(numbers[0]), whole(numbers[1])
	if m.day == 0 && m.month == 0 {
		return ErrSyntax
	}
	swapped := *m
	swapped.day, swapped.month = m.month, m.day
	switch {
	case order == DayFirst:
	case order == MonthFirst, m.check() != nil && (swapped.check() == nil || m.month > 12):
		*m = swapped
	case m.day != m.month && m.check() == nil && swapped.check() == nil:
		return ErrDayOrMonth
	}
	return m.check()
}
