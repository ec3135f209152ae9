package joblist

import (
	"errors"
	"maps"
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/assemble"
	"github.com/cddsolve/cddsolve/problem/format/internal/claim"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/survey"
)

// mostDoubts bounds how often a file is read again, and rereadBytes how much text all those readings may cover.
const mostDoubts, rereadBytes = 8, 64 << 20

// addNextDoubts finds what the user would be asked next, so that one run asks all. It takes the first answer to each
// doubt for granted, and reads on.
func addNextDoubts(r intake.Reader, content intake.Content, options Options, err error) {
	first, asks := errors.AsType[*message.Doubt](err)
	if !asks {
		return
	}
	options.Flags = maps.Clone(options.Flags)
	asked := []string{err.Error()}
	for range min(mostDoubts, rereadBytes/max(content.Size, 1)) {
		doubt := message.Retold(err)
		answer := []string{doubt.Setting, doubt.Example}
		if doubt.Setting == "--columns" { // a guess at all columns shows nothing about the file
			break
		} else if len(doubt.Choices) > 0 {
			answer = doubt.Choices[doubt.Assumed].Flags
		} else if doubt.Example == "" {
			break
		}
		options.assume(&r, answer)
		again := r
		var lists []*assemble.List
		if lists, err = read(&again, content, options, &survey.Survey{}); err != nil {
			err = locate(&again, err)
		} else if !options.DueDatesGiven {
			_, err = lists[0].WithOwnDueDates()
		}
		// A fault without an answer may come from one that was taken for granted.
		if err == nil || slices.Contains(asked, err.Error()) || !isOpen(err) {
			break
		}
		first.Next, asked = append(first.Next, err), append(asked, err.Error())
	}
}

func isOpen(err error) bool {
	doubt := message.Retold(err)
	return doubt.Setting != "" || len(doubt.Choices) > 0 || errors.Is(err, assemble.ErrNoDueDate)
}

// assume adds flags, each followed by its value, to what the user gave.
func (o *Options) assume(r *intake.Reader, flags []string) {
	for pair := range slices.Chunk(flags, 2) {
		switch flag, value := pair[0], pair[len(pair)-1]; flag {
		case "--columns":
			answer, _ := schema.ParseChoice(value, claim.Vocabulary)
			r.Choice = r.Choice.Assuming(answer)
		case "--sheet":
			r.Options.Sheet = value
		case "--decimal":
			r.Numbers.Mark = number.Point
		default:
			o.Flags[flag] = append(slices.Clip(o.Flags[flag]), value)
		}
	}
}
