package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strconv"
	"sync"

	"github.com/cddsolve/cddsolve/problem/format"
)

// project is one state of the planner's work. The browser stores it as JSON, so its fields are part of storeFormat.
type project struct {
	Tables []table `json:"tables"` // those of a file stand together, in its order
	Jobs   int     `json:"jobs"`   // which of them holds the jobs
	// Unsure says that several sheets of that table's file could, and that the planner has yet to choose.
	Unsure bool `json:"unsure,omitempty"`
	// Lineage is the same for all states that come from one opening of files.
	Lineage int    `json:"lineage"`
	Sample  bool   `json:"sample,omitempty"` // it began as an example, the template or pasted cells, which are on no disk
	Label   string `json:"label"`            // the change that led here, as in "Undo: edit B3"
	Unsaved bool   `json:"unsaved,omitempty"`

	revision int    // differs between any two that may read differently
	stored   []byte // its JSON, once that was needed
}

type (
	fileID  string
	tableID string
)

// table is one table of a file, and what the planner has made of it. A file that is no table has one without cells.
type table struct {
	File  fileID `json:"file"`
	Sheet int    `json:"sheet"` // among the file's worksheets
	corrections

	Settings []flag `json:"settings,omitempty"`
	Previous fileID `json:"previous,omitempty"` // the plan to stay near
	Plan     *plan  `json:"plan,omitempty"`     // the last, which may be for an earlier state
}

func (t *table) id() tableID { return tableID(string(t.File) + "/" + strconv.Itoa(t.Sheet)) }

// changed returns a copy whose tables can be replaced. What they refer to is shared, and must be copied in turn.
func (p *project) changed() *project {
	next := *p
	next.Tables, next.stored = slices.Clone(p.Tables), nil
	return &next
}

func (p *project) jobs() *table { return &p.Tables[p.Jobs] }

var errNoTable = errors.New("that table is no longer open")

func (p *project) table(id tableID) (*table, error) {
	for i := range p.Tables {
		if p.Tables[i].id() == id {
			return &p.Tables[i], nil
		}
	}
	return nil, errNoTable
}

// files returns those of the tables, beginning with that of the jobs.
func (p *project) files() []fileID {
	files := []fileID{p.jobs().File}
	for _, t := range p.Tables {
		if !slices.Contains(files, t.File) {
			files = append(files, t.File)
		}
	}
	return files
}

// uses returns all the files that it refers to.
func (p *project) uses() []fileID {
	files := p.files()
	for _, t := range p.Tables {
		if t.Previous != "" && !slices.Contains(files, t.Previous) {
			files = append(files, t.Previous)
		}
	}
	return files
}

// file is one that the planner has opened, or a plan that the page has written.
type file struct {
	id      fileID
	name    string
	content []byte

	opened      *format.Project
	sheets      map[cut][]*format.Worksheet
	stored      []byte
	hasFormulas func() bool
}

// cut is all that decides where the cells of a text file begin and end.
type cut struct {
	encoding, separator string
	asTable             bool
}

func newFile(name string, content []byte) (f *file, err error) {
	sum := sha256.Sum256(slices.Concat([]byte(name), []byte{0}, content))
	f = &file{id: fileID(hex.EncodeToString(sum[:8])), name: name, content: content, sheets: map[cut][]*format.Worksheet{}}
	f.opened, err = format.OpenProject(bytes.NewReader(content), name)
	f.hasFormulas = sync.OnceValue(f.opened.HasFormulas)
	return f, err
}

func (f *file) worksheets(c cut) (sheets []*format.Worksheet, err error) {
	for _, known := range f.sheets {
		if len(known) > 0 && known[0].Name != "" { // a workbook has its cells whatever the cut
			return known, nil
		}
	}
	if sheets = f.sheets[c]; sheets == nil {
		if sheets, err = f.opened.Worksheets(format.Options{Encoding: c.encoding, Separator: c.separator}, c.asTable); err == nil {
			f.sheets[c] = sheets
		}
	}
	return sheets, err
}

func (p *project) cutOf(id fileID) cut {
	jobs := p.jobs()
	return cut{jobs.setting("encoding"), jobs.setting("separator"), id != jobs.File}
}

// worksheet returns the cells of a table as its file has them, or nil if it has none.
func (d *desk) worksheet(p *project, t *table) *format.Worksheet {
	if sheets, _ := d.files[t.File].worksheets(p.cutOf(t.File)); t.Sheet < len(sheets) { // reading meets the error again
		return sheets[t.Sheet]
	}
	return nil
}

// label names a table, as its tab and the setting ignore-table do.
func (d *desk) label(p *project, t *table) string {
	if sheet := d.worksheet(p, t); sheet != nil {
		return sheet.Label
	}
	return d.files[t.File].name
}

func (d *desk) name(p *project) string { return d.files[p.jobs().File].name }
