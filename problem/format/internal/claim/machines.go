package claim

import (
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// This file finds the columns that say where a job runs, beside the one that is headed "machine" or in its place.

// chooseOtherMachines takes columns such as "Backup press" as more machines for each job.
func (r *resolver) chooseOtherMachines() error {
	others := slices.DeleteFunc(r.unused(), func(column int) bool {
		rest, spare := r.besidesSpare(column)
		return r.settled[column] || !spare || r.timeLike(column) || r.holdsTicks(column) ||
			Of(rest).Role != schema.Machine && !endsInMachine(schema.Key(r.Table.Titles[column]))
	})
	if r.Has(schema.OtherMachines) {
		others = slices.Insert(others, 0, r.Layout[schema.OtherMachines])
	}
	if !r.Has(schema.Machine) && !slices.ContainsFunc(r.candidates(schema.Machine), func(column int) bool { return !slices.Contains(others, column) }) {
		if r.Has(schema.OtherMachines) {
			r.Layout[schema.Machine], r.Layout[schema.OtherMachines] = others[0], schema.Absent
		}
		return nil
	}
	for _, column := range others {
		r.settled[column] = true
		if r.OtherMachines = append(r.OtherMachines, column); !r.Has(schema.OtherMachines) {
			r.Set(schema.OtherMachines, column)
		}
	}
	return nil
}

// besidesSpare returns the other words of a heading, and whether it has one such as "backup".
func (r *resolver) besidesSpare(column int) (rest string, spare bool) {
	words := slices.DeleteFunc(schema.Words(r.Table.Titles[column]), func(word string) bool {
		is := hasStem([]string{word}, vocab.SpareStems) || among(word, vocab.Spare)
		spare = spare || is
		return is || strings.Trim(word, "0123456789") == ""
	})
	return strings.Join(words, " "), spare
}

// endsInMachine recognises a compound such as "Ausweichmaschine".
func endsInMachine(word string) bool {
	return slices.ContainsFunc(strings.Fields(vocab.Machine+"arbeitsplatz anlage linie maskin"), func(end string) bool { return strings.HasSuffix(word, end) })
}

// checkOtherMachines stops if the other machines may take another time than the first.
func (r *resolver) checkOtherMachines() error {
	at := slices.IndexFunc(r.OtherMachines, func(column int) bool { return r.someCell(column, saysSomething) })
	ownTime := slices.ContainsFunc(r.unused(), func(column int) bool {
		_, spare := r.besidesSpare(column)
		return spare && !r.settled[column] && r.evidence[column].numeric()
	})
	if at < 0 || !ownTime && !r.ByMachine {
		return nil
	}
	return r.ask(r.OtherMachines[at], r.title(r.OtherMachines[at])+" names machines with times of their own; give each machine of a job a row, or list them all under "+
		r.title(r.Layout[schema.Machine])+" if another table has their times", r.option("each job stays on its first machine", r.ignoring(r.OtherMachines...)...))
}

var numberedThing = lazyregexp.New(`^(\pL[\pL .]*?)(?:[ _#-]*\d{1,2}|[ _-][A-Z])$`)

// mayBeMachines reports whether the jobs share a few values in a column that are named as machines are: by their kind, such
// as "Lathe", or by one word and a number, such as "Hat 1" and "Hat 2".
func (r *resolver) mayBeMachines(column int) bool {
	if r.Has(schema.Machine) || len(r.OnMachines)+len(r.Ticks) > 0 || r.claims[column].Role != schema.None || slices.Contains(r.Things, column) ||
		r.speaks(column, vocab.Product+vocab.Order+vocab.Describing+vocab.Sorts) {
		return false
	}
	headed := (&phrase{words: schema.Words(r.Table.Titles[column])}).only(vocab.Workplace+vocab.Tool+vocab.Identifier) && r.speaks(column, vocab.Workplace+vocab.Tool) &&
		r.claims[column].Unit == quantity.Unit{} && !r.holdsTicks(column)
	if !headed && !r.evidence[column].wordy() {
		return false
	}
	names, stems, kinds := map[string]bool{}, map[string]bool{}, 0
	for i := range r.Rows {
		text := r.Rows[i].At(column).Text
		if !saysSomething(text) || names[text] || IsSummary(&r.Rows[i]) {
			continue
		}
		names[text] = true
		if parts := numberedThing.FindStringSubmatch(text); parts != nil {
			stems[schema.Key(parts[1])] = true
		} else {
			stems[""] = true
		}
		if Speaks(strings.TrimRight(text, "0123456789"), vocab.Machine+vocab.Equipment+vocab.Tool) {
			kinds++
		}
	}
	return len(names) > 1 && (headed || 2*kinds >= len(names) || len(stems) == 1 && !stems[""]) && 3*len(names) <= 2*r.evidence[column].filled
}

// repeatsMachines reports whether a column is headed "Alternative" and no more, or gives some jobs the machines of others.
func (r *resolver) repeatsMachines(column int) bool {
	machine := r.Layout[schema.Machine]
	if machine == schema.Absent || r.Has(schema.OtherMachines) || !r.evidence[column].wordy() || r.speaks(column, vocab.History+vocab.From+vocab.To+"last previous next ") {
		return false
	}
	if rest, spare := r.besidesSpare(column); spare && rest == "" {
		return !r.holdsTicks(column)
	}
	known, named, differs := map[string]bool{}, 0, false
	for i := range r.Rows {
		known[Loosely(r.Rows[i].Name(machine))] = true
	}
	for i := range r.Rows {
		if name := Loosely(r.Rows[i].Name(column)); name != "" && known[name] {
			named, differs = named+1, differs || name != Loosely(r.Rows[i].Name(machine))
		}
	}
	return differs && 2*named >= r.evidence[column].filled
}
