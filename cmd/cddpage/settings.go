package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
)

// flag is one setting, by the name that it has on the command line.
type flag struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// flagsOf turns the page's fields into flags. In a field, semicolons part the uses of a flag that may be repeated.
func flagsOf(fields []flag) []flag {
	var flags []flag
	for _, field := range fields {
		if !slices.Contains([]string{"hours", "holiday", "break"}, field.Name) {
			flags = append(flags, flag{field.Name, strings.Trim(field.Value, " ")})
			continue
		}
		for value := range strings.SplitSeq(field.Value, ";") {
			if value = strings.TrimSpace(value); value != "" {
				flags = append(flags, flag{field.Name, value})
			}
		}
	}
	return flags
}

// apply returns what the command line makes of the flags, and the doubts that it would note.
func apply(flags []flag) (solve *flow.Solve, doubts []string, err error) {
	solve = new(flow.Solve)
	settings := solve.Settings()
	for _, f := range flags {
		if err := settings.Set(f.Name, f.Value); err != nil {
			return nil, nil, err
		}
	}
	return solve, settings.Doubts(), nil
}

// commandLine returns a command as a shell takes it.
func commandLine(command string, flags []flag, files ...string) string {
	words := []string{command}
	for _, f := range flags {
		words = append(words, "--"+f.Name, quoted(f.Value))
	}
	for _, file := range files {
		if !startsSafely.MatchString(file) {
			file = "./" + file // else it could be taken for a flag or a command
		}
		words = append(words, quoted(file))
	}
	return strings.Join(words, " ")
}

var (
	startsSafely = regexp.MustCompile(`^[^-].*\.`)
	bareWord     = regexp.MustCompile(`^[\pL\d_./:=+-]+$`)
)

// quoted prefers double quotes, which the shells of Windows understand too.
func quoted(word string) string {
	switch {
	case bareWord.MatchString(word):
		return word
	case !strings.ContainsAny(word, "\"$`\\!"):
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
