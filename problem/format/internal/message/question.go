package message

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// Question is the cause of an error that belongs to a column, or that a setting would answer.
type Question struct {
	Err     error
	Column  int      // from 1, or 0
	Setting string   // the flag that the user must give a value of their own, such as "--start"
	Choices []Choice // complete answers
}

// Choice is one answer to a Question.
type Choice struct {
	Label string
	Flags []string // each flag, followed by its value
}

func (q *Question) Error() string { return q.Err.Error() }

func (q *Question) Unwrap() error { return q.Err }

// Ask returns a Question whose text ends in the flags of its first choices, ready to paste.
func Ask(column int, cause string, choices ...Choice) *Question {
	const mostSpelled = 4
	for i, choice := range choices[:min(len(choices), mostSpelled)] {
		words := make([]string, len(choice.Flags))
		for k, word := range choice.Flags {
			words[k] = shellWord(word)
		}
		lead := "; or "
		if i == 0 {
			lead = "; pass "
		}
		cause += lead + strings.Join(words, " ") + " if " + choice.Label
	}
	if more := len(choices) - mostSpelled; more > 0 {
		cause += "; or name another in the same way"
	}
	return &Question{Err: errors.New(cause), Column: column, Choices: choices}
}

// shellWord quotes a word where the shells of Unix or Windows need it.
func shellWord(word string) string {
	if strings.ContainsFunc(word, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_=,.:@/", r)
	}) {
		return strconv.Quote(word)
	}
	return word
}
