// Package suggest finds the name that a mistyped one was meant to be.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the first of the names closest to word, or "" when none is close.
func Nearest(word string, names []string) string {
	word = strings.ToLower(word)
	nearest, least := "", 2+len(word)/4
	for _, name := range names {
		distance := levenshtein.ComputeDistance(word, name)
		if distance > 1 && (len(word) > 2 && strings.HasPrefix(name, word) || sameLetters(word, name)) {
			distance = 1
		}
		if distance < least {
			nearest, least = name, distance
		}
	}
	return nearest
}

// sameLetters catches swapped letters, which the edit distance counts as two slips.
func sameLetters(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(a))), slices.Sorted(slices.Values([]byte(b))))
}

// Choose returns the choice that word names, in any letter case, or an error that lists them and suggests the nearest.
func Choose[T ~string](noun, word string, choices []T) (T, error) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		if names[i] = string(choice); strings.EqualFold(word, names[i]) {
			return choice, nil
		}
	}
	list := strings.Join(names, ", ")
	if nearest := Nearest(word, names); nearest != "" {
		return "", fmt.Errorf("unknown %s %q; did you mean %s? The choices are %s", noun, word, nearest, list)
	}
	return "", fmt.Errorf("unknown %s %q; the choices are %s", noun, word, list)
}
