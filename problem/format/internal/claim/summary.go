package claim

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// SummaryKind is what the label of a row says that it is.
type SummaryKind uint8

// The kinds.
const (
	NoSummary SummaryKind = iota
	Statistic             // "Max" is a job, unless it follows a Total
	WeakTotal             // "Grand" also begins a piano
	Total
	Average
)

// Summary is what a label says.
type Summary struct {
	Kind  SummaryKind
	Bare  bool // it says nothing else: "Total" says more than "Total refit" or "Sum-4" do
	Trail bool // the word comes last, as spreadsheets label their subtotals
}

var summaryWords = func() map[string]SummaryKind {
	words := map[string]SummaryKind{}
	for kind, list := range [...]string{
		Statistic: vocab.Statistic, WeakTotal: vocab.WeakSum, Total: vocab.Sum, Average: vocab.Average,
	} {
		for word := range strings.FieldsSeq(list) {
			words[word] = SummaryKind(kind)
		}
	}
	return words
}()

// summaryLengths has, for each first byte, a bit for each length that a word of summaryWords has.
var summaryLengths = func() (lengths [256]uint32) {
	for word := range summaryWords {
		lengths[word[0]] |= 1 << len(word)
	}
	return lengths
}()

// kindOfWord is on the path of every named job, so it allocates nothing for a word in ASCII.
func kindOfWord(word string) SummaryKind {
	var lower [16]byte
	if len(word) < 2 || len(word) > len(lower) {
		return NoSummary
	}
	if word[0] < utf8.RuneSelf && summaryLengths[word[0]|0x20]&(1<<len(word)) == 0 && isASCII(word) {
		return NoSummary
	}
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf {
			return summaryWords[quantity.Fold(word)]
		}
		lower[i] = word[i] | 0x20
	}
	return summaryWords[string(lower[:len(word)])]
}

func isASCII(text string) bool {
	var all byte
	for i := range len(text) {
		all |= text[i]
	}
	return all < utf8.RuneSelf
}

func isLetter(b byte) bool { return b|0x20-'a' < 26 || b >= utf8.RuneSelf }

const opening, closing = 1, 2

// labelEdges marks the signs that may stand around a label.
var labelEdges = [256]uint8{' ': opening | closing, '*': opening | closing, '(': opening, '[': opening, ':': closing, '.': closing, '=': closing, ')': closing, ']': closing}

// SummaryOf reads the label of a row.
func SummaryOf(label string) (s Summary) {
	start, end := 0, len(label)
	for start < end && labelEdges[label[start]]&opening != 0 {
		start++
	}
	for start < end && labelEdges[label[end-1]]&closing != 0 {
		end--
	}
	label = label[start:end]
	first, last := 0, len(label)
	for first < len(label) && isLetter(label[first]) {
		first++
	}
	for last > first && isLetter(label[last-1]) {
		last--
	}
	s.Kind = kindOfWord(label[:first])
	if first == len(label) {
		s.Bare = s.Kind > WeakTotal
		return s
	}
	if trailing := kindOfWord(label[last:]); trailing != NoSummary {
		s.Bare = s.Kind != NoSummary && last == first+1 && max(s.Kind, trailing) > WeakTotal
		if trailing > WeakTotal {
			s.Kind, s.Trail = trailing, true
		}
	}
	if s.Kind <= WeakTotal && last > first+len(" total") && label[first+1] > '9' && strings.Contains(label[first+2:last], "otal ") {
		s.Kind = Total
	}
	return s
}

// IsSummary reports whether some cell labels a row as a total or an average.
func IsSummary(row *table.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell table.Cell) bool { return SummaryOf(cell.Text).Kind > WeakTotal })
}
