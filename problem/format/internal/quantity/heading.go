package quantity

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
)

var (
	brackets  = lazyregexp.New(`[(（][^()（）]*[)）]|\[[^\[\]]*\]`)
	colonTail = lazyregexp.New(`(?i)\[?\b[a-z]+\]?(:[a-z]+)+\s*$`)
)

// InHeading finds the unit in a heading such as "Early cost (€/h)", "Cost per day late" or "duration_min", and returns
// the heading without it. A heading that is only a unit, such as "Hours", is returned whole. Brackets that hold no unit
// stay in the heading.
func InHeading(heading string) (rest string, unit Unit) {
	if len(heading) > longestUnit {
		return heading, Unit{}
	}
	rest = brackets.ReplaceAllStringFunc(heading, func(aside string) string {
		inside := strings.Trim(aside, "()[]（）")
		if found, ok := ParseUnit(inside); ok && unit.join(found) {
			return " "
		}
		if isSlot(inside) && unit.join(Unit{Time: Slot}) {
			return " "
		}
		// As in "(planned, min)" or "(€ per hour late)".
		if left, found := inWords(inside); found != (Unit{}) && unit.join(found) {
			return "(" + left + ")"
		}
		return aside
	})
	tail := colonTail.FindString(rest)
	if found, ok := ParseUnit(tail); ok && unit.join(found) {
		rest = strings.TrimSuffix(rest, tail)
	}
	if left, found := inWords(rest); unit.join(found) {
		rest = left
	}
	if rest = strings.Trim(strings.Join(strings.Fields(rest), " "), " _,-/:."); rest == "" || unit == (Unit{}) {
		return heading, unit
	}
	return rest, unit
}

// shortRate matches "p.d.", "(ph)" and "d⁻¹", as Fold leaves them.
var shortRate = lazyregexp.New(`\bp\.? ?([dhw])\b|\b([dh])\^?[-−]1\b`)

// Mentioned returns the unit of time, from an hour up, that a heading names anywhere, and NoTime if there is none. It is
// less sure than InHeading, so it serves only where the heading's role calls for a unit.
func Mentioned(heading string) TimeUnit {
	if len(heading) > longestUnit {
		return NoTime
	}
	if letters := shortRate.FindStringSubmatch(Fold(heading)); letters != nil {
		return terms[letters[1]+letters[2]].Time
	}
	for _, t := range tokensOf(heading) {
		if unit := terms[t.key].Time; unit >= Hour && unit <= Shift && len(t.key) > 2 && !among(t.key, " std tim timer ore ") {
			return unit
		}
		for stem, unit := range map[string]TimeUnit{"stunden": Hour, "tages": Day, "wochen": Week, "monats": Month} {
			if strings.HasPrefix(t.key, stem) {
				return unit
			}
		}
	}
	return NoTime
}

// isSlot recognises a unit of the user's own making, such as "15 min blocks" or "0.1 h".
func isSlot(text string) bool {
	tokens := tokensOf(text)
	for i, t := range tokens {
		if t.key != "/" && isPer(t.key) || t.key == "/" && i > 0 && tokens[i-1].key != "1" || among(t.key, " max min up from ") && i == 0 && len(tokens) > 1 && !among(tokens[1].key, " x × * ") {
			return false
		}
		_, counted := number.Whole(t.key)
		if (counted || among(t.key, " half quarter tenth halbe viertel ")) && i+1 < len(tokens) && terms[tokens[i+1].key].IsLength() ||
			counted && i > 1 && among(tokens[i-1].key, " x × * ") && terms[tokens[i-2].key].IsLength() {
			return true
		}
	}
	return false
}

// inWords takes each run of words that is clearly a unit out of a text.
func inWords(text string) (rest string, unit Unit) {
	tokens := tokensOf(text)
	kept := 0
	for first := 0; first < len(tokens); first++ {
		for end := len(tokens); end > first; end-- {
			if isPer(tokens[first].key) && isTimeUnitInGeneral(tokens[first+1:end]) {
				break
			}
			found, ok := unitOf(tokens[first:end])
			if !ok || !isClear(tokens, first, end, found) || !unit.join(found) {
				continue
			}
			rest += text[kept:tokens[first].at] + " "
			kept, first = tokens[end-1].at+len(tokens[end-1].text), end-1
			break
		}
	}
	return strings.TrimSpace(rest + text[kept:]), unit
}

// isClear reports whether the words from first to end, which can be read as a unit, are meant as one.
func isClear(tokens []token, first, end int, unit Unit) bool {
	words := tokens[first:end]
	lead := words[0].key
	switch {
	case isFiller(lead) && !among(lead, " in en em working work business "):
		return false
	case lead == "/" && len(words) == 2 && len(words[1].key) == 1 && !among(words[1].key, " h d s "):
		return false // as in "E/T" or "p/j"
	case unit.Per != NoTime || unit.PerPiece || slices.ContainsFunc(words, func(t token) bool { return isPer(t.key) }):
		return unit != Unit{}
	case among(lead, " in en em ") && len(words) > 1:
		return true
	}
	word := words[len(words)-1]
	meaning, _ := termOf(word)
	switch {
	case meaning.Unit == Unit{}:
		return unit.Factor().Den() > 1 && first > 0 // cents
	case word.key == "d" && first > 0 && end == len(tokens) && among(tokens[first-1].key, " duration time length dauer "):
		return true
	case meaning.weak, len(tokens) == 1 && len(word.key) == 1 && unit.Currency == "":
		return false
	case unit.Time != NoTime && end < len(tokens) && tokens[end].key != "(" && !isPer(tokens[end].key):
		// "Hours needed" is in hours, while "Min length" and "Second step" name no unit.
		return strings.HasSuffix(word.key, "s") && len(word.key) > 2 || among(word.key, " stunden minuten tage ") ||
			first > 0 && among(word.key, " h min ")
	}
	return true
}
