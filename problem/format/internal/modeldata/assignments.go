package modeldata

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

var (
	wholeRange = lazyregexp.New(`^\w*\.\.\w*$`)
	jobSet     = lazyregexp.New(`(?i)^(?:jobs?|tasks?|orders?|j)$`)
)

// readAssignments reads the statements "name = value;" of MiniZinc and OPL.
func readAssignments(s *scanner) (data []datum, err error) {
	for {
		tokens, err := s.statement()
		if len(tokens) == 0 {
			return data, err
		}
		if len(tokens) < 3 || !tokens[0].isWord() || !tokens[1].is("=") {
			return nil, source.Errorf(tokens[0].line, "this is part of a model; give only the data, as in p = [6, 3, 8];")
		}
		name, value := tokens[0], tokens[2:]
		// As in array1d(1..5, [6, 3, 8, 2, 7]).
		if at := slices.IndexFunc(value, func(t token) bool { return t.is("[") }); value[0].is("array1d") && at > 0 && value[len(value)-1].is(")") {
			value = value[at : len(value)-1]
		}
		last := len(value) - 1
		switch {
		case last == 0 && !value[0].quoted && wholeRange.MatchString(value[0].text):
			// It only numbers the jobs or the machines.
			if from, to, _ := strings.Cut(value[0].text, ".."); machineCount.MatchString(name.text) && from == "1" {
				data = append(data, datum{name, []token{{text: to, line: name.line}}, false})
			} else if !jobSet.MatchString(name.text) {
				return nil, unclear(name, name.text)
			}
		case last == 0 && value[0].isValue():
			data = append(data, datum{name, value, false})
		case (value[0].is("[") && value[last].is("]") || value[0].is("{") && value[last].is("}")) && areValues(value[1:last]):
			if jobSet.MatchString(name.text) {
				name.text = "name"
			}
			data = append(data, datum{name, value[1:last], true})
		default:
			return nil, unclear(name, name.text)
		}
	}
}

func areValues(tokens []token) bool {
	return !slices.ContainsFunc(tokens, func(t token) bool { return !t.isValue() || !t.quoted && strings.Contains(t.text, "..") })
}
