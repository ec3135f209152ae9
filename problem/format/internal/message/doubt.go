package message

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
)

// Doubt is the cause of an error that belongs to a column, or that the user's word would settle. Its Error says only
// what is in doubt. Each front end words the answers in its own way.
type Doubt struct {
	Cause   error
	Column  int      // from 1, or 0
	Setting string   // the flag that the user must give a value of their own, such as "--start"
	Choices []Choice // complete answers
	// Advice, if not empty, is what the terminal says in place of the flags of the Choices.
	Advice string
	// To find what else is in doubt, the reader goes on with the choice of this index, or else this value of the Setting.
	Assumed int
	Example string
	// Next are the doubts that would come up once this one is settled.
	Next []error
}

// Choice is one answer to a Doubt.
type Choice struct {
	Label string
	Flags []string // each flag, followed by its value
}

// Answer returns a Choice.
func Answer(label string, flags ...string) Choice { return Choice{label, flags} }

// Ask returns a Doubt.
func Ask(column int, cause string, choices ...Choice) *Doubt {
	return &Doubt{Cause: errors.New(cause), Column: column, Choices: choices}
}

func (d *Doubt) Error() string { return d.Cause.Error() }
func (d *Doubt) Unwrap() error { return d.Cause }

// Advising sets the Setting and the Advice, and returns the doubt.
func (d *Doubt) Advising(setting, advice string) *Doubt {
	d.Setting, d.Advice = setting, advice
	return d
}

// Retold returns a doubt with an error as its cause, and with the answers of any doubt inside that error.
func Retold(err error) *Doubt {
	var d Doubt
	if inner, ok := errors.AsType[*Doubt](err); ok {
		d = *inner
	}
	d.Cause = err
	return &d
}

// Worded returns an error's text for the terminal: with the flags of its first answers, ready to paste.
func Worded(err error) string {
	const mostSpelled = 4
	d, text := Retold(err), err.Error()
	if d.Advice != "" {
		return text + d.Advice
	}
	for i, choice := range d.Choices[:min(len(d.Choices), mostSpelled)] {
		text += [...]string{"; pass", "; or"}[min(i, 1)]
		for _, word := range choice.Flags {
			if word != "true" { // a switch stands alone
				text += " " + shellWord(word)
			}
		}
		text += " if " + choice.Label
	}
	if len(d.Choices) > mostSpelled {
		text += "; or name another in the same way"
	}
	return text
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
