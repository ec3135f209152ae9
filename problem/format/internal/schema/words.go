package schema

import (
	_ "embed"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Lists are those of words.txt. Each has its words between spaces, so + joins two.
type Lists struct {
	Length, LengthQualifiers, Estimate, Total, Net, NetStems, Piece, Speed, CleanupStems, Finished, WholeJob, NotNouns          string
	Space, Cycle, SetupStems, OtherTime, OtherTimeStems, Calendar, Due, From, To, Relative, Delivery, Date, Release             string
	Leaving, Prose, Supply, Quantity, Count, Machine, MachineQualifiers, Equipment, Tool, Place, YesOrNo, Unit                  string
	TimeOfDay, Identifier, OutputStems, Rest, Lump, Prep, EarlyStems, LateStems, Late, PriceParts, NotPriceStems                string
	PriceStems, Gain, Worth, WeightKeys, WeightStems, Low, Medium, High, Urgent, Statistic, WeakSum, Sum, Average               string
	Order, Operation, Product, OrderLine, Describing, SuccessorStems, PredecessorStems, Remark, WaitStems, Ahead                string
	OutsideStems, RoutingStems, ChoiceStems, Centre, Hard, Deadline, Negation, May, Soft, Pinned, Starting, Made                string
	Percent, Running, Open, Held, Yes, Loads, Highest, Lowest, Greater, Sale, ToolStems, CrewStems, StockStems, Stock           string
	Longest, OverlapStems, ShelfStems, CapacityStems, FactorStems, Route, Allowed, Any, ChangeStems, MountedStems               string
	MachineStems, Lunch, CalendarStems, Harmless, Trades, FirstNames, History, Spare, SpareStems, Sorts, Workplace, CavityStems string
}

//go:embed words.txt
var wordsFile string

// Vocabulary holds the words by which the reader guesses.
var Vocabulary = func() (lists Lists) {
	for line := range strings.SplitSeq(strings.ReplaceAll(wordsFile, "\n  ", " "), "\n") {
		if name, words, isList := strings.Cut(strings.ReplaceAll(line, "\r", ""), ":"); isList && name[0] != '#' {
			reflect.ValueOf(&lists).Elem().FieldByName(name).SetString(words + " ")
		}
	}
	return lists
}()

// Among reports whether a list, which has its words between spaces, holds a word.
func Among(word, list string) bool { return word != "" && strings.Contains(list, " "+word+" ") }

// withoutSuffix drops a subscript or a unit of the user's own, as in "p_j" or "duration in periods". It returns nil if
// there is none.
func withoutSuffix(words []string) []string {
	if at := slices.IndexFunc(words, func(word string) bool { return word == "per" || word == "in" }); at > 0 {
		return words[:at]
	}
	if last := len(words) - 1; words[last] == "i" || words[last] == "j" {
		return words[:last]
	}
	return nil
}

// Key reduces a heading to its letters and digits in lower case, without accents and without a part in brackets.
func Key(heading string) string { return strings.Join(Words(heading), "") }

// Longest keeps the work on a cell that is plainly data small.
const Longest = 120

// Words returns the words of a heading, leaving out brackets after the first word.
func Words(heading string) []string {
	if len(heading) > Longest {
		return nil
	}
	heading = norm.NFKD.String(heading)
	if at := strings.IndexAny(heading, "(["); at > 0 {
		heading = heading[:at]
	}
	return wordsOf(heading)
}

// AllWords is Words with what stands in brackets.
func AllWords(heading string) []string {
	return wordsOf(norm.NFKD.String(heading[:min(len(heading), Longest)]))
}

func wordsOf(text string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			r = ' '
		case unicode.IsUpper(r) && unicode.IsLower(previous):
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.Fields(spaced.String())
}
