package main

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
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
		// The equal command has to give this plan later too.
		if field.Name == "start" && strings.EqualFold(strings.TrimSpace(field.Value), "now") {
			field.Value = time.Now().Format("2006-01-02 15:04")
		}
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

// unset says what the task has in place of each main setting that is not given.
func (d *desk) unset() map[string]string {
	t := d.solved.Task
	names := make([]string, t.MachineCount())
	for m := range names {
		names[m] = t.MachineLabel(problem.Machine(m))
	}
	holds := map[string]string{"due-date": cmp.Or(t.DueText(), "Each job has its own"), "machines": strconv.Itoa(len(names))}
	if len(t.MachineNames) > 0 {
		holds["machines"] = termtext.Safe(strings.Join(names, ", "))
	}
	if clock, clocked := t.Units.Clock(); clocked {
		holds["start"] = t.StartAt(0)
		if neverCloses(clock) {
			holds["hours"] = "Day and night, every day"
		}
	}
	maps.DeleteFunc(holds, func(name, _ string) bool { return d.has(name) })
	return holds
}

// neverCloses holds the working time of one whole week against that of one hour. A holiday makes it false.
func neverCloses(clock format.Clock) bool {
	const weekHours = 7 * 24
	start := clock.Start(0)
	hour, week := clock.Working(start.Add(time.Hour)), clock.Working(start.Add(weekHours*time.Hour))
	return math.Abs(week-weekHours*hour) < 1e-6*hour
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
