package project

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/intake"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
	"github.com/cddsolve/cddsolve/problem/format/internal/workbook"
)

// The manifest's first row is own.ProjectSheet and the version. Each further row begins with a role or with beforeKey:
//
//	role, the sheet's name, its file, its stressed cells, the sums of its columns
//	before, a piece of Project.Before in base64

// A role is what a sheet of the manifest is for.
type role string

const (
	resultRole   role = "result" // Schedule and Summary
	planRole     role = "plan"
	listsRole    role = "lists"
	settingsRole role = "settings"
	textRole     role = "text"    // a file of jobs, line by line
	tableRole    role = "table"   // the only table of a further file
	partnerRole  role = "partner" // one of several

	beforeKey = "before"
	// cellBytes stays below what a cell holds.
	cellBytes = 30_000
)

// isInput reports whether the sheet is the planner's to change, once it is written.
func (r role) isInput() bool { return r == textRole || r == tableRole || r == partnerRole }

type entry struct {
	role   role
	name   string
	source string // of a table: its file's name, without folder and extension
	tally  table.Tally
}

func (p *Project) entryOf(sheet string) *entry {
	return p.entry(func(e entry) bool { return strings.EqualFold(e.name, sheet) })
}

func (p *Project) entryFor(r role) *entry { return p.entry(func(e entry) bool { return e.role == r }) }

func (p *Project) entry(is func(entry) bool) *entry {
	if i := slices.IndexFunc(p.entries, is); i >= 0 {
		return &p.entries[i]
	}
	return nil
}

func (p *Project) readManifest(sheet workbook.Sheet) error {
	errDamaged := errors.New("the project's hidden sheet " + own.ProjectSheet + " has been changed, and cannot be read")
	top, err := sheet.Top()
	if err != nil {
		return err
	}
	if len(top) == 0 || top[0].At(0).Text != own.ProjectSheet {
		return errDamaged
	}
	switch version, ok := intake.PositionOf(top[0].At(1).Text); {
	case !ok:
		return errDamaged
	case version > own.ProjectVersion:
		return fmt.Errorf("the file has project format %d, and this release reads up to %d; use a later release", version, own.ProjectVersion)
	}
	var before strings.Builder
	err = eachRow(sheet.Table, func(row *table.Row) {
		switch key := row.At(0).Text; key {
		case own.ProjectSheet:
		case beforeKey:
			before.WriteString(row.At(1).Text)
		default:
			e := entry{role: role(key), name: row.At(1).Text, source: row.At(2).Text, tally: table.Tally{Stressed: int(row.Whole(3))}}
			for digits := range strings.FieldsSeq(row.At(4).Text) {
				sum, _ := strconv.ParseUint(digits, 16, 32) // a wrong one makes the column count as changed
				e.tally.Columns = append(e.tally.Columns, uint32(sum))
			}
			p.entries = append(p.entries, e)
		}
	})
	decoded, undecoded := base64.StdEncoding.DecodeString(before.String())
	if p.Before = string(decoded); undecoded != nil {
		return errDamaged
	}
	return err
}

// writeManifest takes the tally of each sheet that the book has written.
func writeManifest(book *encode.Book, entries []entry, before string) {
	sheet := book.Grid(own.ProjectSheet, encode.Layout{})
	sheet.Put(encode.Line{}, encode.Words(own.ProjectSheet), encode.Whole(own.ProjectVersion))
	for _, e := range entries {
		if tally := book.Tally(e.name); tally != nil {
			e.tally = *tally
		}
		sheet.Put(encode.Line{}, encode.Words(string(e.role)), encode.Words(e.name), encode.Words(e.source), encode.Whole(e.tally.Stressed),
			encode.Words(strings.Trim(fmt.Sprintf("%x", e.tally.Columns), "[]")))
	}
	for piece := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, []byte(before)), cellBytes) {
		sheet.Put(encode.Line{}, encode.Words(beforeKey), encode.Words(string(piece)))
	}
	book.Hide(own.ProjectSheet)
}
