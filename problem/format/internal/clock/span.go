package clock

import (
	"errors"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

var (
	spanOpening = lazyregexp.New(`(?i)^(?:from|between|von|vom|du|de|dal|van)\s+`)
	spanSigns   = lazyregexp.New(`(?i)\s*(?:\.\.|…|–|—|--)\s*|\s+(?:-|to|until|till|through|thru|bis|au|hasta|tot)\s+`)
	numberSpan  = lazyregexp.New(`^(\d+(?:[.,:]\d+)?)-(\d+(?:[.,:]\d+)?)$`)
	// The 24 of "24-26 March", and the 26 of "March 24-26, 2027".
	loneDay  = lazyregexp.New(`^(\d\d?)(?:\.|st|nd|rd|th)?(,? \d{4})?$`)
	dayFirst = lazyregexp.New(`^\d\d?(\D[^:]*)$`)
	dayLast  = lazyregexp.New(`^(\pL+\.? )\d\d?(?:st|nd|rd|th)?$`)
)

// SplitSpan returns the ends of a text such as "30..35", "Fri 08:00-12:00", "from 3 March to 5 March" or "24-26 March".
func SplitSpan(text string) (from, to string, ok bool) {
	if parts := numberSpan.FindStringSubmatch(text); parts != nil && !ordinalDate.MatchString(text) && (parts[2][0] != '0' || strings.Contains(text, ":")) {
		return parts[1], parts[2], true
	}
	if opening := spanOpening.FindString(text); opening != "" {
		text = strings.Replace(text[len(opening):], " and ", "..", 1)
	}
	if parts := spanSigns.Split(text, 3); len(parts) > 1 {
		// In "5 March - 14:00" the dash only parts the date from its time.
		partsTime := !strings.Contains(text, "..") && !strings.Contains(parts[0], ":") && strings.Contains(parts[1], ":") && !names(parts[1], Moment.HasDate)
		from, to = shareMonth(parts[0], parts[1])
		return from, to, len(parts) == 2 && from != "" && !partsTime
	}
	if len(text) > 2*longestMoment || !strings.ContainsAny(text, "-/") || names(text, nil) {
		return "", "", false
	}
	// A dash or the stroke of ISO 8601 may stand anywhere, so it parts the text only where both sides are moments.
	for at := range text {
		if text[at] == '-' || text[at] == '/' {
			if from, to = shareMonth(strings.TrimSpace(text[:at]), strings.TrimSpace(text[at+1:])); names(from, nil) && names(to, nil) {
				return from, to, true
			}
		}
	}
	return "", "", false
}

// NamesDay reports whether a text has the form of a date or a day of the week, with or without a time.
func NamesDay(text string) bool {
	_, err := ParseKnown(text, DayFirst)
	return err != nil && !errors.Is(err, ErrSyntax) && len(text) > len("25:00:00") || names(text, Moment.HasDate)
}

// names reports whether a text has the form of a moment, and is one of a kind if that is not nil.
func names(text string, kind func(Moment) bool) bool {
	m, err := ParseKnown(text, DayFirst)
	return !errors.Is(err, ErrSyntax) && (kind == nil || kind(m))
}

// shareMonth completes an end that is only a day.
func shareMonth(from, to string) (string, string) {
	if day, rest := loneDay.FindStringSubmatch(from), dayFirst.FindStringSubmatch(to); day != nil && rest != nil && names(to, Moment.HasDate) {
		return day[1] + rest[1], to
	}
	if month, day := dayLast.FindStringSubmatch(from), loneDay.FindStringSubmatch(to); month != nil && day != nil && names(from, Moment.HasDate) {
		return from + day[2], month[1] + to
	}
	return from, to
}

var (
	likeHours = lazyregexp.New(`^\D{0,30}\d\d?[:.h]\d\d ?[-–~〜] ?\d\d?[:.h]\d\d\D{0,10}$`)
	likeDays  = lazyregexp.New(`^(?:\pL{1,12}\.?|[1-7])(?: ?[-–~〜,] ?(?:\pL{1,12}\.?|[1-7]))+$`)
)

// LikeHours reports whether a text has the form of working hours in any language, as "H-P 07.00-16.00" has.
func LikeHours(text string) bool { return likeHours.MatchString(text) }

// LikeDays is LikeHours for days of the week, such as "H-P", "Pn, Wt" and "1-5".
func LikeDays(text string) bool { return likeDays.MatchString(text) }
