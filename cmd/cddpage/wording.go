package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem/format"
)

// This file puts the reader's messages in the page's words. It only exchanges one word for another, and decides nothing by
// a message's text: a doubt's place and answers come as values.

// pageWords has the names that the lists above the columns use, and the controls that stand for flags without a field.
var pageWords = strings.NewReplacer(
	"earliness penalty", "early cost", "tardiness penalty", "late cost", "penalties", "costs", "penalty", "cost",
	"the length", "the duration", "a length", "a duration", "as length", "as duration", "no length", "no duration", "its length", "its duration",
	"the release time", "the earliest start", "since a flag", "since a setting", "unknown flag", "unknown setting",
	"pass --columns", "use the lists above the columns", "--columns", "the lists above the columns",
	"pass --sheet", "choose its tab", "--sheet", "its tab", "--ignore-table", "“Leave it out”", "--table", "a further table",
	"--previous", "a previous plan", "--promise", "“When can it be done?”",
)

// withoutFlags names each flag by its control. It leaves alone what the message quotes from the file.
func withoutFlags(message string) string {
	var out strings.Builder
	for message = termtext.Safe(message); message != ""; {
		own, _, _ := strings.Cut(message, `"`)
		quotation, err := strconv.QuotedPrefix(message[len(own):])
		if err != nil {
			quotation = message[len(own):]
		}
		out.WriteString(nameFields(pageWords.Replace(own)) + quotation)
		message = message[len(own)+len(quotation):]
	}
	return out.String()
}

// nameFields turns "pass --unit h" into "set “Unit of time” to h".
func nameFields(text string) string {
	words := strings.Split(text, " ")
	for i, word := range words {
		before, rest, isFlag := strings.Cut(word, "--")
		if !isFlag {
			continue
		}
		name := strings.TrimRight(rest, ".,:;)")
		f := fieldOf(strings.TrimPrefix(name, "previous-"))
		if f.Name == "" {
			words[i] = before + rest
			continue
		}
		words[i] = before + "“" + f.Label + "”" + rest[len(name):]
		for k := max(i-2, 0); k < i; k++ {
			if words[k] != "pass" {
				continue
			}
			if words[k] = "set"; name == rest && i+1 < len(words) && !slices.Contains([]string{"if", "for", "to", "or", "and"}, words[i+1]) {
				words[i] += " to"
			}
		}
	}
	return strings.Join(words, " ")
}

// inPageWords makes a sentence of a message.
func inPageWords(message string) string { return fullStop(sentence(withoutFlags(message))) }

func fullStop(message string) string {
	if !strings.HasSuffix(message, "?") && !strings.HasSuffix(message, ".") {
		message += "."
	}
	return message
}

// inPlace is inPageWords with the message's row, and its table if there are several.
func (d *desk) inPlace(p *project, place format.Location, message string) string {
	message = strings.TrimPrefix(message, d.name(p)+": ")
	var where []string
	if t := d.tableAt(p, place); t != nil && len(p.Tables) > 1 {
		where = append(where, d.label(p, t))
	} else if t == nil && place.File != d.name(p) && place.File != "" {
		where = append(where, place.File)
	}
	if place.Line > 0 {
		where = append(where, fmt.Sprint("row ", place.Line))
	}
	if where == nil {
		return inPageWords(message)
	}
	return sentence(termtext.Safe(strings.Join(where, ", "))) + ": " + fullStop(withoutFlags(message))
}

func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
