// Package jobwriter writes job lists.
package jobwriter

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// batch is the shops of one file.
type batch struct {
	shops []*scaled.Shop
	// dues, if not nil, says that all are plain and without units, and holds their due dates, which may be absent.
	dues []encode.Field
}

// Write writes job lists so that package joblist returns them again. ORLibrary has no place for names and due dates, and
// leaves them out. XLSX replaces control characters other than tabs and line ends by U+FFFD.
func Write(w io.Writer, kind own.Kind, lists []scaled.List) error {
	b := batch{dues: make([]encode.Field, len(lists))}
	for i, list := range lists {
		in := problem.Instance{Jobs: list.Jobs}
		if err := in.Validate(); err != nil {
			return fmt.Errorf("job list %d: %w", i+1, err)
		}
		if max(list.Scale.TimePlaces, list.Scale.WeightPlaces) > scaled.MaxPlaces {
			return fmt.Errorf("job list %d: %w: a scale has at most %d decimal places", i+1, problem.ErrInvalid, scaled.MaxPlaces)
		}
		if b.shops = append(b.shops, &scaled.Shop{Shop: *in.Shop(), Units: list.Scale.Units()}); list.DueDate != nil {
			b.dues[i] = encode.Exact(*list.DueDate)
		}
	}
	return b.write(w, kind)
}

// WriteShops is Write for shops.
func WriteShops(w io.Writer, kind own.Kind, shops []*scaled.Shop) error {
	b := batch{shops: shops}
	for i, shop := range shops {
		if shop == nil {
			return fmt.Errorf("shop %d: %w", i+1, (*problem.Shop)(nil).Validate())
		}
		if err := shop.Validate(); err != nil {
			return fmt.Errorf("shop %d: %w", i+1, err)
		}
		if versionOf(shop) == own.Version && shop.Units.TimeUnit+shop.Units.Currency == "" {
			due, _ := shop.CommonDue()
			b.dues = append(b.dues, timeOf(shop, due.To))
		}
	}
	if len(b.dues) < len(shops) {
		b.dues = nil
	}
	return b.write(w, kind)
}

func (b batch) write(w io.Writer, kind own.Kind) error {
	switch {
	case len(b.shops) == 0:
		return errors.New("there is no job list to write")
	case kind == own.ORLibrary && b.dues == nil:
		return errors.New("the orlib format holds only plain job lists without units; write json, csv or xlsx")
	case kind == own.ORLibrary:
		return b.writeCounted(&encode.Output{W: w})
	case kind == own.JSON:
		return b.writeJSON(&encode.Output{W: w})
	case slices.ContainsFunc(b.shops, func(s *scaled.Shop) bool { return s.UsedRules() != 0 }):
		return errors.New("one table cannot hold the rules of a factory; write json")
	}
	columns := b.columns()
	return writeTable(w, kind, b.shops[0].Jobs, columns.keys, func(writeRow func([]encode.Field)) { columns.write(b.shops, writeRow) })
}

func (b batch) writeCounted(out *encode.Output) error {
	out.Buffer = fmt.Appendln(out.Buffer, len(b.shops))
	for _, s := range b.shops {
		out.Buffer = fmt.Appendln(out.Buffer, len(s.Jobs))
		for j, job := range s.Jobs {
			row := [...]encode.Field{lengthOf(s, j, 0), exact(job.Alpha, s.Units.WeightSteps), exact(job.Beta, s.Units.WeightSteps)}
			for i := range row {
				out.Buffer = append(encode.AppendCSV(out.Buffer, row[i:i+1]), "  \n"[i])
			}
			out.Spill()
		}
	}
	return out.Flush()
}

// writeTable writes rows under a header. The first jobs tell whether a CSV file needs a byte-order mark.
func writeTable(w io.Writer, kind own.Kind, first []problem.Job, keys []string, rows func(writeRow func([]encode.Field))) error {
	switch kind {
	case own.CSV:
		csv := encode.CSV{Output: encode.Output{W: w}}
		csv.MarkEncoding(first)
		csv.Row(encode.Headings(keys...))
		rows(csv.Row)
		return csv.Flush()
	case own.XLSX:
		book := encode.NewBook(w)
		rows(book.Sheet(own.JobsSheet, keys, nil).Row)
		return book.Close()
	}
	return fmt.Errorf("unknown format %q; the formats are orlib, csv, json and xlsx", string(kind))
}
