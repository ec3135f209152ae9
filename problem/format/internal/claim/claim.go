// Package claim decides what each column of a job list means.
//
// A heading makes a claim: a role, the unit that it states, and how well its words fit that role. The cells below it
// are evidence for or against the claim. Resolve gives each role to its best claim. Where two claims are as good as
// each other, or a column that may matter is left over, it asks the user.
package claim

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/heading"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// Fit is how surely a heading has a role.
type Fit uint8

// The fits, from best to worst.
const (
	Clear Fit = iota // it names the role, like "Duration"
	Vague            // it could mean something else, like "Length"
	Hint             // only its unit or one of its words points to the role, like "Baking (min)"
)

// Claim is what a heading says of its column.
type Claim struct {
	Role heading.Role
	Fit  Fit
	Unit quantity.Unit

	rank   int    // among names, the lowest is best
	priced bool   // it looks like a rate or a weight, whatever its role
	whole  bool   // a length that is said to be the total
	net    bool   // a length that is said to be only the running, without a set-up
	prep   bool   // a length that, beside another, is its set-up
	soft   bool   // a time for each piece that, without a quantity, is the job's
	on     string // what a length's heading says besides, which may be a machine
	surely bool   // on has the form of a machine's name
	each
}

// Matters reports whether a column with this claim could change the result.
func (c Claim) Matters() bool { return c.Role != heading.None || c.priced }

// OnMachine begins a heading, or a role in --columns, that gives the length on one machine.
const OnMachine = "length@"

// Of returns the claim of a heading or of a JSON key.
func Of(title string) Claim {
	if machine, found := strings.CutPrefix(title, OnMachine); found {
		return Claim{Role: heading.Length, Fit: Hint, on: machine, surely: true}
	}
	if len(title) > heading.Longest {
		return Claim{}
	}
	rest, unit := quantity.InHeading(title)
	h := phrase{text: rest, words: heading.Words(rest), all: heading.AllWords(title), unit: unit}
	if unit == (quantity.Unit{Per: unit.Per}) && strings.Contains(title, "/") && lookUp(h.words) == (Claim{Role: heading.Length}) {
		h.unit = quantity.Unit{Time: unit.Per} // "Duration/h", as the axis of a chart is labelled
	}
	h.findEach(title)
	c := h.claim()
	c.each = h.each
	c.Unit = h.unit
	c.priced = c.priced || h.looksPriced()
	return c
}

// Vocabulary is Of for those who need only the role.
func Vocabulary(title string) heading.Meaning {
	c := Of(title)
	return heading.Meaning{Role: c.Role, Doubt: int(c.Fit)}
}

// phrase is a heading taken apart.
type phrase struct {
	text  string   // without its unit
	words []string // of text, without brackets
	all   []string // of the whole heading
	each
	unit quantity.Unit
}

func (h *phrase) claim() Claim {
	if len(h.words) == 0 {
		return Claim{}
	}
	if role := h.penaltyRole(); role != heading.None {
		if h.unit.Per == quantity.NoTime && !h.unit.MayBeMetres { // "late_cost_min" is for each minute
			h.unit.Per, h.unit.Time = h.unit.Time, quantity.NoTime
		}
		h.unit.PerPiece = h.unit.PerPiece || h.isPiece() && h.unit.Per != quantity.NoTime // "per loaf per day"
		return Claim{Role: role}
	}
	if h.isSpeed() {
		return Claim{Role: heading.Speed}
	}
	if among(h.words[0], equipmentWords) && h.only(equipmentWords+identifierWords) && h.unit == (quantity.Unit{}) {
		return Claim{Role: heading.Machine, Fit: Hint}
	}
	c := lookUp(h.words)
	if h.unit.MayBeMetres && c.Fit != Clear || h.unit.MayBeMetres && c.Role == heading.None {
		h.unit = quantity.Unit{Other: "m"}
	}
	switch {
	case c.Role == heading.Length:
		return h.asLength(c)
	case c.Role == heading.Name && h.unit.IsLength(): // "Operation (min)"
	case c.Role == heading.Machine && h.unit.IsLength(): // "Machine hours"
		return h.asLength(Claim{Role: heading.Length, Fit: Vague, net: true})
	case (c.Role == heading.Alpha || c.Role == heading.Beta) && c.Fit == Vague && h.unit.IsLength():
		return Claim{} // "Days late" is an outcome
	case (c.Role == heading.Alpha || c.Role == heading.Beta) && h.unit.IsRate():
		return Claim{Role: c.Role}
	case c.Role != heading.None:
		return c
	}
	if c := h.composite(); c.Role != heading.None {
		return c
	}
	return h.otherLength()
}

// composite recognises a role by one telling word among others, as in "Customer due date".
func (h *phrase) composite() Claim {
	timeless := h.unit.Time == quantity.NoTime && !h.has(lengthWords)
	switch {
	case h.unit.IsRate() || hasPrice(h.words) || h.has(countWords):
	case h.hasStem(cleanupStems) && !h.hasStem(setupStems) && !h.has(totalWords) && (h.unit.IsLength() || h.has(lengthWords)):
		return Claim{Role: heading.Cleanup}
	case (h.hasStem(setupStems) || h.has(" change ") && !timeless && !h.has(otherTimeWords+"last ")) && !h.has(totalWords):
		return Claim{Role: heading.Setup}
	case h.has(dueWords) && h.has(fromWords):
		return Claim{Role: heading.DueFrom}
	case h.has(dueWords) && h.has(toWords):
		return Claim{Role: heading.DueTo}
	case h.has(dueWords) && !h.has(relativeWords), h.has(deliveryWords) && h.has(dateWords+"window slot "):
		return Claim{Role: heading.Due, Fit: Vague}
	case h.has(leavingWords) && !h.unit.IsLength():
		return Claim{Role: heading.Due, Fit: Hint}
	case h.has(releaseWords) && (h.has(dateWords) || h.has(" time from at on ")):
		return Claim{Role: heading.Release, Fit: Vague}
	case h.has(supplyWords) && h.has(releaseWords+dateWords+"arrives arrive in eta "), h.has(" can may ") && h.has(" start begin "):
		return Claim{Role: heading.Release, Fit: Hint}
	case timeless && h.has(quantityWords):
		return Claim{Role: heading.Quantity, Fit: Vague}
	case timeless && h.has(machineWords) && h.only(machineWords+machineQualifiers):
		return Claim{Role: heading.Machine}
	case len(h.words) == 2 && among(h.words[1], identifierWords) && lookUp(h.words[:1]).Role == heading.Name:
		return Claim{Role: heading.Name, rank: heading.LastRank}
	}
	return Claim{}
}

// otherLength claims the length for a heading that speaks of time in words of its own.
func (h *phrase) otherLength() Claim {
	spoken := h.has(lengthWords) || slices.ContainsFunc(h.words, endsInLength)
	if h.unit == (quantity.Unit{}) && h.perPiece() { // "Min each"
		for _, word := range h.words {
			if unit, ok := quantity.ParseUnit(word); ok && unit.IsLength() && len(word) > 1 {
				h.unit = unit
			}
		}
	}
	if !spoken && !h.unit.IsLength() || h.has(otherTimeWords) || h.hasStem(otherTimeStems) || hasPrice(h.words) ||
		h.only(calendarWords) || strings.ContainsAny(h.text, ";|\t,") {
		return Claim{}
	}
	c := Claim{Role: heading.Length, Fit: Hint}
	if h.only(lengthWords + lengthQualifiers + totalWords + netWords + pieceWords) {
		c.Fit = Vague
	}
	return h.asLength(c)
}

// asLength tells the time of a whole job from that of a piece, and finds the machine that it may be for.
func (h *phrase) asLength(c Claim) Claim {
	c.prep = h.has(prepWords)
	c.whole, c.net = h.has(totalWords), c.net || h.has(netWords) || h.hasStem(netStems)
	switch {
	case h.unit.Other != "" || h.unit.IsRate():
		return Claim{}
	case h.perPiece() && !c.whole:
		return Claim{Role: heading.Piece}
	case h.isPiece() && !c.whole, h.noun == "" && h.has(cycleWords) || h.hasStem(" takt zyklus "):
		return Claim{Role: heading.Piece, Fit: Vague, soft: true}
	}
	if c.on, c.surely = h.machine(); c.on != "" && c.Fit == Vague && h.text != c.on && strings.ContainsAny(h.text, "([") {
		c.surely = true
	}
	return c
}

func (h *phrase) perPiece() bool {
	return h.unit.PerPiece || h.has(pieceWords) || h.hasStem(" stuckzeit ")
}

var machineTokens = lazyregexp.New(`[^\s_()\[\]:@]+`)

// machine returns what is left of a length's heading without the words for a length, and whether that has the form of
// a machine's name. "Duration Lathe" has, while "Cutting time" may as well be a step of the work.
func (h *phrase) machine() (name string, surely bool) {
	var kept []string
	leads := false
	for i, token := range machineTokens.FindAllString(h.text, -1) {
		key := heading.Key(token)
		switch {
		case among(key, lengthWords) || lookUp([]string{key}).Role == heading.Length || among(key, netWords) && !among(key, machineWords):
			leads = leads || i == 0 || among(key, " duration dauer duree duracion ")
		case among(key, " on at for auf sur en su ") && len(kept) == 0, key == "":
		case among(key, lengthQualifiers+totalWords+estimateWords):
			return "", false
		default:
			kept = append(kept, token)
		}
	}
	name = strings.Join(kept, " ")
	return name, name != "" && (leads && !strings.HasSuffix(name, "ing") || numberedMachine.MatchString(name))
}

var numberedMachine = lazyregexp.New(`(?i)^(m|mc|machine|maschine|line|linie) ?([0-9]+|[a-z])$`)

// penaltyRole recognises the many ways to put a side and a price together, such as "cost per day late".
func (h *phrase) penaltyRole() heading.Role {
	early, late := hasStem(h.all, earlyStems), hasStem(h.all, lateStems) || slices.ContainsFunc(h.all, isLate)
	priced := hasPrice(h.all) || slices.Contains(h.all, "w") || h.unit.Per != quantity.NoTime && h.unit.IsRate()
	switch {
	case h.has(gainWords):
	case priced && early && late:
		return heading.Penalty
	case priced && early:
		return heading.Alpha
	case priced && late:
		return heading.Beta
	}
	return heading.None
}

// looksPriced reports whether a heading could stand for a penalty, so that ignoring it needs the user's word.
func (h *phrase) looksPriced() bool {
	if u := h.unit; u.Other != "" && u.Currency == "" && u.Other != "%" || u.Pieces || u.IsLength() {
		return false
	}
	return hasPrice(h.words) || h.unit.Per != quantity.NoTime || h.unit.Currency != "" && !h.has(worthWords) || among(strings.Join(h.words, ""), weightKeys) ||
		hasStem(h.words, weightStems) || h.hasStem(" earliness early tard lateness ")
}

func (h *phrase) has(list string) bool {
	return slices.ContainsFunc(h.words, func(word string) bool { return among(word, list) })
}

func (h *phrase) only(list string) bool {
	return !slices.ContainsFunc(h.words, func(word string) bool { return !among(word, list) })
}

func (h *phrase) hasStem(stems string) bool {
	return hasStem(h.words, stems) || hasStem([]string{strings.Join(h.words, "")}, stems)
}
