package clock

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

const longestMoment = 80

// Parse reads a date, a time of day or both, such as "2027-03-01T08:00", "15.03.2027 14:00", "3/15/27 2 PM",
// "5 March" or "Friday 14:00". The order settles a date like 03/04/2027. Where none is given, a date with points
// begins with the day. No number, with or without a unit, is a moment: see Compact.
func Parse(text string, order Order) (Moment, error) {
	if len(text) > longestMoment {
		return Moment{}, ErrSyntax
	}
	var m Moment
	rest, timeErr := m.cutTime(strings.TrimSpace(quantity.Fold(text)))
	err := m.readDate(rest, order)
	if err == nil && !m.hasTime && !m.HasDate() && m.day == 0 {
		err = ErrSyntax
	}
	if err = cmp.Or(err, timeErr); err != nil {
		return Moment{}, err
	}
	return m, nil
}

// Is reports whether text has the form of a date or a time of day, even an impossible one.
func Is(text string) bool {
	_, err := Parse(text, DayFirst)
	return !errors.Is(err, ErrSyntax)
}

// Evidence returns the only order in which text can be read, as DayFirst for 15/03/2027, or else AnyOrder.
func Evidence(text string) Order {
	_, asDayFirst := Parse(text, DayFirst)
	_, asMonthFirst := Parse(text, MonthFirst)
	switch {
	case asDayFirst == nil && asMonthFirst != nil:
		return DayFirst
	case asDayFirst != nil && asMonthFirst == nil:
		return MonthFirst
	}
	return AnyOrder
}

var compact = lazyregexp.New(`^(?:((?:19|20|21)\d\d)(\d\d)(\d\d))?(?:[T ]?(\d\d)(\d\d)(\d\d)?)?$`)

// Compact reads digits that could as well be a number: 0600, 20270305 or 202703050600.
func Compact(text string) (Moment, bool) {
	parts := compact.FindStringSubmatch(text)
	if parts == nil || text == "" || parts[1] == "" && len(text) != len("0600") {
		return Moment{}, false
	}
	m := Moment{year: whole(parts[1]), month: whole(parts[2]), day: whole(parts[3])}
	if parts[4] != "" && m.setTime(parts[4], parts[5], parts[6], "") != nil || m.check() != nil {
		return Moment{}, false
	}
	return m, true
}

// whole reads a few digits, and takes none for 0.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

const (
	halfOfDay = ` ?([ap])\.? ?m\b\.?`
	zone      = `(?: ?(z|utc|gmt|[cew]es?t|mes?z|bst|[ecmp][sd]t|ist|jst|ae[sd]t)\b)?(?: ?([-+]\d\d?)(?::?(\d\d))?$)?`
)

// timeForms match, in turn, what comes before a time, its hours, minutes, seconds and fraction, am or pm, and a zone.
var timeForms = []lazyregexp.Regexp{
	lazyregexp.New(`(^|[^\d:])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:` + halfOfDay + `| ?(?:uhr|uur|hrs|h)\b)?` + zone),
	lazyregexp.New(`(^|[^\d:.])(\d\d?)(?:\.(\d\d))?()()(?:` + halfOfDay + `| ?(?:uhr|o'clock)\b)` + zone),
	lazyregexp.New(`(\d{8}t)(\d\d)(\d\d)(\d\d)?()()` + zone),
	lazyregexp.New(`(-\d\d?t)(\d\d)(\d\d)?(\d\d)?()()` + zone + `$`),
	// After a date, 14h30 and 14.30 are times of day. Alone they are a length and a number.
	lazyregexp.New(`(\S\S ,?)(\d\d?)h(\d\d)?()()()` + zone + `$`),
	lazyregexp.New(`(\d[-./]\d+[-./]\d+,? )(\d\d?)\.?(\d\d)()()()` + zone + `$`),
}

var timeWords = strings.NewReplacer("end of day", "", "eod", "", "cob", "", "noon", "12:00", "midday", "12:00", "時", ":", "时", ":", "分", "")

// cutTime reads the time of day and its zone, and returns the rest of the text.
func (m *Moment) cutTime(text string) (rest string, err error) {
	// Most cells are names or bare dates, and the forms are slow to fail.
	if text = timeWords.Replace(text); len(text) <= len("2027-03-05") && !strings.ContainsAny(text, ":hmt' ") {
		return text, nil
	}
	for _, form := range timeForms {
		parts := form.FindStringSubmatch(text)
		if parts == nil {
			continue
		}
		err = m.setTime(parts[2], parts[3], parts[4], parts[6])
		if parts[5] >= "5" && m.second < day {
			m.second++
		}
		m.Zone = zoneOf(parts[7], parts[8], parts[9])
		before, after, _ := strings.Cut(text, parts[0])
		if strings.HasPrefix(parts[8], "-") && parts[7] == "" && parts[4] == "" && !strings.HasSuffix(parts[1], "t") {
			return text, nil // in 08:00-12:00, the second time is no zone
		}
		return before + parts[1] + " " + after, err
	}
	return text, nil
}

func (m *Moment) setTime(hours, minutes, seconds, half string) error {
	h := int64(whole(hours))
	impossible := whole(minutes) > 59 || whole(seconds) > 59 || half != "" && (h < 1 || h > 12)
	switch half {
	case "a":
		h %= 12
	case "p":
		h = h%12 + 12
	}
	m.eitherHalf = half == "" && len(hours) == 1 && h > 0
	m.second, m.hasTime = h*hour+int64(whole(minutes)*minute+whole(seconds)), true
	if impossible || m.second > day {
		return errors.New("is an impossible time of day")
	}
	return nil
}

func zoneOf(name, hours, minutes string) Zone {
	switch {
	case whole(hours) != 0 || whole(minutes) != 0:
		digits := "0" + hours[1:]
		return Zone(hours[:1] + digits[len(digits)-2:] + ":" + cmp.Or(minutes, "00"))
	case hours != "" || name == "z" || name == "gmt":
		return "UTC"
	}
	return Zone(strings.ToUpper(name))
}
