// Package modeldata turns the data files of MiniZinc, OPL and AMPL into JSON, line for line, so that one reader gives
// their names a meaning. It takes single values and lists. A matrix, a tuple or an expression has a meaning only in its
// model, and is refused.
package modeldata

import (
	"encoding/json"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// Language is the name of a modelling language.
type Language string

// The languages. MiniZinc and OPL share most of their syntax.
const (
	MiniZinc Language = "MiniZinc"
	OPL      Language = "OPL"
	AMPL     Language = "AMPL"
)

var (
	amplStatement = lazyregexp.New(`(?m)(?:^|;)\s*(?:param\s*:[^;]*|(?:param|set)\s+\w+[^;=]*):=`)
	listStatement = lazyregexp.New(`(?m)(?:^|;|:)\s*[A-Za-z]\w*\s*=\s*(?:#?[\[{]|array\dd)`)
	oplSigns      = lazyregexp.New(`(?m)^\s*(?://|/\*\*)|[\[{]\s*(?:<|[\w.]+[ \t]+[\w.])|#\[`)
)

// Detect returns the language of a text, or "" if it is no model's data.
func Detect(text string) Language {
	head := text[:min(len(text), 8<<10)]
	switch {
	case !strings.Contains(head, "=") || !strings.Contains(text, ";") || strings.ContainsAny(strings.TrimSpace(head + "x")[:1], `[{"`):
		return ""
	case amplStatement.MatchString(head):
		return AMPL
	case !listStatement.MatchString(head) || !opensWithStatement(head):
		return ""
	case oplSigns.MatchString(head):
		return OPL
	}
	return MiniZinc
}

// opensWithStatement tells data from a table that merely holds a text like "x=[1]".
func opensWithStatement(head string) bool {
	s := &scanner{text: head, line: 1}
	first, second := s.next(), s.next()
	return second.text == "=" && first.isWord() || among(first.text, " int float array set enum include ") && among(second.text, " : [ of ")
}

func among(word, list string) bool { return word != "" && strings.Contains(list, " "+word+" ") }

// A datum is a name with a single value or a list.
type datum struct {
	name   token
	values []token
	isList bool
}

// ToJSON returns an object with a member for each name. Each value is on its old line, where the order allows.
func ToJSON(text string, language Language) (string, error) {
	s := &scanner{text: text, line: 1, hashComments: language == AMPL}
	read := readAssignments
	if language == AMPL {
		read = readAMPL
	}
	data, err := read(s)
	if err != nil {
		return "", err
	}
	out, line := []byte{'{'}, 1
	write := func(t token, asText bool) {
		for ; line < t.line; line++ {
			out = append(out, '\n')
		}
		if value, err := number.Plain(t.text); err == nil && !asText && !t.quoted {
			out = value.Append(out)
		} else {
			quoted, _ := json.Marshal(t.text) // a string always encodes
			out = append(out, quoted...)
		}
	}
	for i, d := range data {
		if i > 0 {
			out = append(out, ',')
		}
		if !d.isList && machineCount.MatchString(d.name.text) {
			d.name.text = "machines"
		}
		write(d.name, true)
		if out = append(out, ':'); !d.isList {
			write(d.values[0], false)
			continue
		}
		out = append(out, '[')
		for k, value := range d.values {
			if k > 0 {
				out = append(out, ',')
			}
			write(value, false)
		}
		out = append(out, ']')
	}
	return string(append(out, '}')), nil
}

var machineCount = lazyregexp.New(`(?i)^(?:m|(?:n|nb|nr|no|num|number)?_?(?:of)?_?(?:machines?|mchs?))$`)

func unclear(at token, name string) error {
	return source.Errorf(at.line, "%.40q is more than a value or a list of values; give each column as one list, or save the jobs as a table", name)
}
