package claim

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

var (
	vocab = &schema.Vocabulary
	among = schema.Among
)

func lookUp(words []string) Claim {
	m := schema.Jobs.LookUp(words)
	return Claim{Role: m.Role, Fit: m.Fit, rank: m.Rank}
}

func hasStem(words []string, stems string) bool {
	for stem := range strings.FieldsSeq(stems) {
		if slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, stem) }) {
			return true
		}
	}
	return false
}

func isLate(word string) bool { return among(word, vocab.Late) }

func hasPrice(words []string) bool {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return hasStem([]string{word}, vocab.NotPriceStems) })
	key := strings.Join(words, "")
	for part := range strings.FieldsSeq(vocab.PriceParts) {
		if strings.Contains(key, part) {
			return true
		}
	}
	return hasStem(words, vocab.PriceStems)
}

// endsInLength recognises a compound such as "Backzeit".
func endsInLength(word string) bool {
	return slices.ContainsFunc([]string{"zeit", "dauer", "tijd", "time"}, func(end string) bool { return strings.HasSuffix(word, end) })
}

// Loosely returns a name without what differs by a slip: letter case, Unicode form, spaces, a final point,
// and zeros in front of a number.
func Loosely(name string) string {
	if _, digits := number.Whole(name); digits {
		return cmp.Or(strings.TrimLeft(name, "0"), "0")
	}
	return strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(name))), ""), ".")
}

// Priced reports whether a text speaks of a cost.
func Priced(text string) bool { return hasPrice(schema.AllWords(text)) }
