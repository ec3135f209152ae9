package modeldata

import (
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// A token is a word, a number, a quoted text or a sign. At the end of the file, it is empty and not quoted.
type token struct {
	text   string
	line   int
	quoted bool
}

func (t token) isEnd() bool { return t.text == "" && !t.quoted }

func (t token) is(sign string) bool { return t.text == sign && !t.quoted }

func (t token) isWord() bool {
	return !t.quoted && t.text != "" && !strings.Contains(signs+"0123456789.-+", t.text[:1])
}

func (t token) isValue() bool {
	return t.quoted || t.text != "" && !strings.Contains(signs, t.text[:1])
}

const (
	signs  = "[]{}()<>|,;:=#*/%\"'"
	blanks = " \t\r\n"
)

type scanner struct {
	text         string
	line         int
	hashComments bool
}

func (s *scanner) take(n int) string {
	taken := s.text[:n]
	s.text, s.line = s.text[n:], s.line+strings.Count(taken, "\n")
	return taken
}

// through takes the text up to and with an end, or all of it.
func (s *scanner) through(end string) string {
	inside, _, _ := strings.Cut(s.text, end)
	s.take(min(len(inside)+len(end), len(s.text)))
	return inside
}

func (s *scanner) next() token {
	for {
		s.take(len(s.text) - len(strings.TrimLeft(s.text, blanks)))
		line := s.line
		switch {
		case s.text == "":
			return token{line: line}
		case strings.HasPrefix(s.text, "/*"):
			s.through("*/")
		case strings.HasPrefix(s.text, "//"), s.text[0] == '%', s.text[0] == '#' && s.hashComments:
			s.through("\n")
		case s.text[0] == '"' || s.text[0] == '\'':
			return token{s.through(s.take(1)), line, true}
		case strings.HasPrefix(s.text, ":="):
			return token{text: s.take(2), line: line}
		default:
			end := strings.IndexAny(s.text, signs+blanks)
			if end < 0 {
				end = len(s.text)
			}
			return token{text: s.take(max(end, 1)), line: line}
		}
	}
}

// statement returns the tokens up to the next semicolon, without commas. It is empty only at the end of the file.
func (s *scanner) statement() (tokens []token, err error) {
	const mostTokens = 16 << 20
	for t := s.next(); !t.isEnd() && (!t.is(";") || tokens == nil); t = s.next() {
		if len(tokens) == mostTokens {
			return nil, source.Errorf(tokens[0].line, "the statement is too long; save the jobs as a table")
		}
		if !t.is(",") && !t.is(";") {
			tokens = append(tokens, t)
		}
	}
	return tokens, nil
}
