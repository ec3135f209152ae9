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
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// Claim is what a heading says of its column.
type Claim struct {
	Role schema.Role
	Fit  schema.Fit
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
func (c Claim) Matters() bool { return c.Role != schema.None || c.priced }

// OnMachine begins a heading, or a role in --columns, that gives the length on one machine.
const OnMachine = "length@"

// Of returns the claim of a heading or of a JSON key.
func Of(title string) Claim {
	if machine, found := strings.CutPrefix(title, OnMachine); found {
		return Claim{Role: schema.Length, Fit: schema.Hint, on: machine, surely: true}
	}
	if len(title) > schema.Longest {
		return Claim{}
	}
	if parts := unitAfterEach.FindStringSubmatch(title); parts != nil && !Priced(title) { // "time_per_piece_min"
		if unit, _ := quantity.ParseUnit(parts[2]); unit.IsLength() && Speaks(parts[1], vocab.Length+vocab.Cycle+vocab.Net+"setup ") {
			title = parts[1] + " (" + parts[2] + ")"
		}
	}
	rest, unit := quantity.InHeading(title)
	h := phrase{text: rest, words: schema.Words(rest), all: schema.AllWords(title), unit: unit}
	if unit == (quantity.Unit{Per: unit.Per}) && strings.Contains(title, "/") && lookUp(h.words) == (Claim{Role: schema.Length}) {
		h.unit = quantity.Unit{Time: unit.Per} // "Duration/h", as the axis of a chart is labelled
	}
	// In "Processing time (P)" and "Due date (D)" the letter is the symbol, and no unit.
	if symbol := symbolInBrackets.FindStringSubmatch(title); symbol != nil && lookUp(schema.Words(symbol[2])).Role == lookUp(h.words).Role && lookUp(h.words).Role != schema.None {
		h.text, h.unit = symbol[1], quantity.Unit{}
	}
	h.findEach(title)
	c := h.claim()
	c.each = h.each
	c.Unit = h.unit
	c.priced = c.priced || h.looksPriced() && c.Role != schema.Priority
	return c
}

var unitAfterEach = lazyregexp.New(`(?i)^(.*[_ ](?:per|pro|je|par|por)[_ ]\pL+)[_ ](\pL+)$`)

var symbolInBrackets = lazyregexp.New(`^(.*\S)\s*\(([A-Z])\)$`)

// Vocabulary is Of for those who need only the role.
func Vocabulary(title string) schema.Meaning {
	c := Of(title)
	return schema.Meaning{Role: c.Role, Fit: c.Fit, Rank: c.rank}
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
	if role := h.rule(); role != schema.None {
		return Claim{Role: role}
	}
	if role := h.penaltyRole(); role != schema.None {
		if h.unit.Per == quantity.NoTime && !h.unit.MayBeMetres { // "late_cost_min" is for each minute
			h.unit.Per, h.unit.Time = h.unit.Time, quantity.NoTime
		}
		h.unit.PerPiece = h.unit.PerPiece || h.isPiece() && h.unit.Per != quantity.NoTime // "per loaf per day"
		return Claim{Role: role}
	}
	if h.isSpeed() {
		return Claim{Role: schema.Speed}
	}
	if among(h.words[0], vocab.Equipment) && h.only(vocab.Equipment+vocab.Identifier) && h.unit == (quantity.Unit{}) {
		return Claim{Role: schema.Machine, Fit: schema.Hint}
	}
	c := lookUp(h.words)
	if h.unit.MayBeMetres && c.Fit != schema.Clear || h.unit.MayBeMetres && c.Role == schema.None {
		h.unit = quantity.Unit{Other: "m"}
	}
	switch {
	case c.Role == schema.Length:
		return h.asLength(c)
	case c.Role == schema.Name && h.unit.IsLength(): // "Operation (min)"
	case c.Role == schema.Machine && h.unit.IsLength(): // "Machine hours"
		return h.asLength(Claim{Role: schema.Length, Fit: schema.Vague, net: true})
	case (c.Role == schema.Alpha || c.Role == schema.Beta) && c.Fit == schema.Vague && h.unit.IsLength():
		return Claim{} // "Days late" is an outcome
	case (c.Role == schema.Alpha || c.Role == schema.Beta) && h.unit.IsRate():
		return Claim{Role: c.Role}
	case c.Role != schema.None:
		return c
	}
	if c := h.composite(); c.Role != schema.None {
		return c
	}
	return h.otherLength()
}

// composite recognises a role by one telling word among others, as in "Customer due date".
func (h *phrase) composite() Claim {
	timeless := h.unit.Time == quantity.NoTime && !h.has(vocab.Length)
	switch {
	case h.unit.IsRate() || hasPrice(h.words) || h.has(vocab.Count):
	case h.hasStem(vocab.CleanupStems) && !h.hasStem(vocab.SetupStems) && !h.has(vocab.Total) && (h.unit.IsLength() || h.has(vocab.Length)):
		return Claim{Role: schema.Cleanup}
	case (h.hasStem(vocab.SetupStems) || h.has(" change ") && !timeless && !h.has(vocab.OtherTime+"last ")) && !h.has(vocab.Total):
		return Claim{Role: schema.Setup}
	case h.has(vocab.Due) && h.has(vocab.From):
		return Claim{Role: schema.DueFrom}
	case h.has(vocab.Due) && h.has(vocab.To):
		return Claim{Role: schema.DueTo}
	case h.has(vocab.Due) && !h.has(vocab.Relative), h.has(vocab.Delivery) && h.has(vocab.Date+"window slot "):
		return Claim{Role: schema.Due, Fit: schema.Vague}
	case (h.has(vocab.Leaving) || h.only(vocab.Delivery)) && !h.unit.IsLength():
		return Claim{Role: schema.Due, Fit: schema.Hint}
	case h.has(vocab.Release) && (h.has(vocab.Date) || h.has(" time from at on ")):
		return Claim{Role: schema.Release, Fit: schema.Vague}
	case h.has(vocab.Supply) && h.has(vocab.Release+vocab.Date+"arrives arrive in eta "), h.has(" can may ") && h.has(" start begin "):
		return Claim{Role: schema.Release, Fit: schema.Hint}
	case timeless && h.has(vocab.Quantity):
		return Claim{Role: schema.Quantity, Fit: schema.Vague}
	case schema.Machines.LookUp(h.words).Role == schema.Copies && h.has(vocab.Machine):
	case timeless && (h.has(vocab.Machine+"resource resources lines ") || h.has(" work ") && h.has(" center centre centers centres ")) &&
		h.only(vocab.Machine+vocab.MachineQualifiers+"resource resources lines work center centre centers centres "):
		return Claim{Role: schema.Machine}
	case len(h.words) == 2 && among(h.words[1], vocab.Identifier) && lookUp(h.words[:1]).Role == schema.Name:
		return Claim{Role: schema.Name, rank: schema.LastRank}
	}
	return h.identified()
}

// identified recognises the name of a thing in "Código da máquina" or "Machinenummer".
func (h *phrase) identified() Claim {
	words := slices.DeleteFunc(slices.Clone(h.words), func(word string) bool { return among(word, vocab.Identifier+"of de da do du di del della ") })
	if len(words) == 1 {
		for _, ending := range []string{"snummer", "nummer", "snr", "nr", "code"} {
			words[0] = strings.TrimSuffix(words[0], ending)
		}
	}
	switch c := lookUp(words); {
	case slices.Equal(words, h.words) || h.unit != quantity.Unit{}:
	case c.Role == schema.Machine && (c.Fit == schema.Clear || !h.has(" no nr number num ")), c.Role == schema.Step, c.Role == schema.Family:
		return c
	case c.Role == schema.Name && len(words[0]) > 2:
		return Claim{Role: schema.Name, Fit: schema.Vague, rank: schema.LastRank}
	}
	return Claim{}
}

// otherLength claims the length for a heading that speaks of time in words of its own.
func (h *phrase) otherLength() Claim {
	spoken := h.has(vocab.Length) || slices.ContainsFunc(h.words, endsInLength)
	if h.unit == (quantity.Unit{}) && h.perPiece() { // "Min each"
		for _, word := range h.words {
			if unit, ok := quantity.ParseUnit(word); ok && unit.IsLength() && len(word) > 1 {
				h.unit = unit
			}
		}
	}
	if !spoken && !h.unit.IsLength() || h.has(vocab.OtherTime) || h.hasStem(vocab.OtherTimeStems) || hasPrice(h.words) && h.noun != "charge" ||
		h.only(vocab.Calendar) || strings.ContainsAny(h.text, ";|\t,") {
		return Claim{}
	}
	c := Claim{Role: schema.Length, Fit: schema.Hint}
	if h.only(vocab.Length + vocab.LengthQualifiers + vocab.Total + vocab.Net + vocab.Piece) {
		c.Fit = schema.Vague
	}
	return h.asLength(c)
}

// asLength tells the time of a whole job from that of a piece, and finds the machine that it may be for.
func (h *phrase) asLength(c Claim) Claim {
	c.prep = h.has(vocab.Prep)
	c.whole, c.net = h.has(vocab.Total), c.net || h.has(vocab.Net) || h.hasStem(vocab.NetStems)
	switch {
	case h.unit.Other != "" || h.unit.IsRate():
		return Claim{}
	case h.perPiece() && !c.whole:
		return Claim{Role: schema.Piece}
	case h.isPiece() && !c.whole, h.noun == "" && h.has(vocab.Cycle) || h.hasStem(" takt zyklus "):
		return Claim{Role: schema.Piece, Fit: schema.Vague, soft: true}
	}
	if c.on, c.surely = h.machine(); c.on != "" && c.Fit == schema.Vague && h.text != c.on && strings.ContainsAny(h.text, "([") {
		c.surely = true
	}
	return c
}

func (h *phrase) perPiece() bool {
	return h.unit.PerPiece || h.has(vocab.Piece) || h.hasStem(" stuckzeit ")
}

var machineTokens = lazyregexp.New(`[^\s_()\[\]:@]+`)

// machine returns what is left of a length's heading without the words for a length, and whether that has the form of
// a machine's name. "Duration Lathe" has, while "Cutting time" may as well be a step of the work.
func (h *phrase) machine() (name string, surely bool) {
	var kept []string
	leads := false
	for i, token := range machineTokens.FindAllString(h.text, -1) {
		key := schema.Key(token)
		switch {
		case among(key, vocab.Length) || lookUp([]string{key}).Role == schema.Length || among(key, vocab.Net) && !among(key, vocab.Machine):
			leads = leads || i == 0 || among(key, " duration dauer duree duracion ")
		case among(key, " on at for auf sur en su ") && len(kept) == 0, key == "":
		case among(key, vocab.LengthQualifiers+vocab.Total+vocab.Estimate):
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
func (h *phrase) penaltyRole() schema.Role {
	early, late := hasStem(h.all, vocab.EarlyStems), hasStem(h.all, vocab.LateStems) || slices.ContainsFunc(h.all, isLate)
	priced := hasPrice(h.all) || slices.Contains(h.all, "w") || h.unit.Per != quantity.NoTime && h.unit.IsRate()
	switch {
	case h.has(vocab.Gain):
	case priced && early && late:
		return schema.Penalty
	case priced && early:
		return schema.Alpha
	case priced && late:
		return schema.Beta
	}
	return schema.None
}

// looksPriced reports whether a heading could stand for a penalty, so that ignoring it needs the user's word.
func (h *phrase) looksPriced() bool {
	if u := h.unit; u.Other != "" && u.Currency == "" && u.Other != "%" || u.Pieces || u.IsLength() {
		return false
	}
	if h.unit.Per == quantity.NoTime && (h.has(vocab.Sale) || h.unit.PerPiece) && !h.hasStem(" penal ") { // what a thing sells for, or costs to make
		return false
	}
	return hasPrice(h.words) || h.unit.Per != quantity.NoTime || h.unit.Currency != "" && !h.has(vocab.Worth) || among(strings.Join(h.words, ""), vocab.WeightKeys) ||
		hasStem(h.words, vocab.WeightStems) || h.hasStem(" earliness early tard lateness ")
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
