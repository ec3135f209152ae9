package main

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
)

// This file rewords the command line's messages for the page. The script then puts each field's label for its flag.

// rewording replaces what its pattern matches.
type rewording struct {
	pattern *regexp.Regexp
	with    string
}

var (
	quotation   = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)
	leadingLine = regexp.MustCompile(`^(?:line )?(\d+): `)

	rewordings = []rewording{
		{regexp.MustCompile(` \([^()]*--[a-z][^()]*\)`), ""},
		{regexp.MustCompile(`, as in --[^;]*`), ""},
		{regexp.MustCompile(`with --columns(?: \S+=\S+ or \S+=\w+)?`), "with the lists above the columns"},
		{regexp.MustCompile(`since a flag`), "since a setting"},
		{regexp.MustCompile(`pass --columns`), "use the lists above the columns"},
		{regexp.MustCompile(`pass (--[a-z-]+) (if|for|to|or)\b`), "set $1 $2"},
		{regexp.MustCompile(`pass (--[a-z-]+) `), "set $1 to "},
		{regexp.MustCompile(`add one headed`), "choose it in the list above its column, or add one headed"},

		// The columns go by the names that the lists above them have.
		{regexp.MustCompile(`\bearliness penalty\b`), "early cost"},
		{regexp.MustCompile(`\btardiness penalty\b`), "late cost"},
		{regexp.MustCompile(`\bpenalty\b`), "cost"},
		{regexp.MustCompile(`\bpenalties\b`), "costs"},
		{regexp.MustCompile(`\b(the|a|as|no|its|for) length(s?)\b`), "$1 duration$2"},
		{regexp.MustCompile(`\bthe release( time)?\b`), "the earliest start"},
	}
)

// advising turns advice on flags into advice on the page's controls.
func advising(message string) string { return reword(message, rewordings...) }

// reword leaves alone what a message quotes from the file. A number between NULs, which termtext.Safe lets no
// message have, stands in for each quotation meanwhile.
func reword(message string, rewordings ...rewording) string {
	var shown []string
	message = quotation.ReplaceAllStringFunc(termtext.Safe(message), func(quoted string) string {
		standIn := fmt.Sprintf("\x00%d\x00", len(shown))
		shown = append(shown, standIn, quoted)
		return standIn
	})
	for _, r := range rewordings {
		message = r.pattern.ReplaceAllString(message, r.with)
	}
	return strings.NewReplacer(shown...).Replace(message)
}

// inPlace takes the file's name off a message, since the page has only one file, and makes a sentence of the rest.
func (d *desk) inPlace(message string) string {
	if rest, named := strings.CutPrefix(message, d.name); named {
		message = leadingLine.ReplaceAllString(strings.TrimLeft(rest, ",: "), "row $1: ")
	}
	if message = sentence(message); !strings.HasSuffix(message, "?") && !strings.HasSuffix(message, ".") {
		message += "."
	}
	return message
}

func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
