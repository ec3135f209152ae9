// Package workbook reads the sheets of an xlsx file as tables.
//
// Excelize opens the file and interprets its styles. The cells are streamed here, because its row iterator ends
// quietly at damaged XML and does not tell a number from a text or a date: each would be a silent misread.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Is reports whether raw is a zip archive, as every workbook is.
func Is(raw string) bool { return strings.HasPrefix(raw, "PK\x03\x04") }

// Sheet is one sheet of cells.
type Sheet struct {
	*table.Table
	Hidden bool
}

// maxSettingsBytes bounds the parts that are decoded whole, which takes many times their size in memory.
const maxSettingsBytes = 16 << 20

const (
	bookPart   = "xl/workbook.xml"
	linksPart  = "xl/_rels/workbook.xml.rels"
	stylesPart = "xl/styles.xml"
)

type book struct {
	file    *excelize.File
	strings []string
	formats map[string]numberFormat // by the cells' style attribute
	is1904  bool
}

// Open returns the worksheets of a workbook in order.
func Open(raw string) (sheets []Sheet, err error) {
	defer survive(&err)
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damaged(err)
	}
	parts, err := listParts(archive)
	if err != nil {
		return nil, err
	}
	b := &book{formats: map[string]numberFormat{}}
	if b.file, err = openSettings(parts); err != nil {
		return nil, damaged(err)
	}
	properties, err := b.file.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	b.is1904 = properties.Date1904 != nil && *properties.Date1904
	links, err := readLinks(parts[linksPart])
	if err != nil {
		return nil, damaged(err)
	}
	targets := map[string]link{}
	for _, l := range links {
		if targets[l.ID] = l; path.Base(l.Type) == "sharedStrings" && b.strings == nil && parts[l.part()] != nil {
			if b.strings, err = readSharedStrings(parts[l.part()]); err != nil {
				return nil, damaged(err)
			}
		}
	}
	for _, listed := range b.file.WorkBook.Sheets.Sheet {
		target := targets[listed.ID]
		if kind := path.Base(target.Type); kind == "chartsheet" || kind == "dialogsheet" {
			continue
		}
		part := parts[target.part()]
		if part == nil {
			return nil, damaged(fmt.Errorf("the sheet %q is missing", listed.Name))
		}
		delete(parts, target.part()) // many sheets on one part would multiply the size limit
		cells := &table.Table{Sheet: listed.Name, Open: func() table.Rows { return &sheetRows{book: b, part: part} }}
		sheets = append(sheets, Sheet{cells, listed.State != "" && listed.State != "visible"})
	}
	return sheets, nil
}

// damaged quotes the cause, since the libraries repeat the file's bytes in it, and a terminal could obey those.
func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %.200q", err.Error()) }

// survive turns a panic of the libraries on a malformed file into an error.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}

// listParts applies the size limit before anything is unpacked. Package zip holds each part to the size that it declares.
func listParts(archive *zip.Reader) (map[string]*zip.File, error) {
	parts := map[string]*zip.File{}
	var total uint64
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, source.MaxBytes+1); total > source.MaxBytes {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d MB", source.MaxBytes>>20)
		}
		parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	for _, name := range []string{bookPart, linksPart, stylesPart} {
		if part := parts[name]; part != nil && part.UncompressedSize64 > maxSettingsBytes {
			return nil, fmt.Errorf("the workbook's %s is larger than the limit of %d MB", name, maxSettingsBytes>>20)
		}
	}
	if parts[bookPart] == nil && parts["mimetype"] != nil && parts["content.xml"] != nil {
		return nil, errors.New("this is an OpenDocument file; save the table as .xlsx or .csv")
	}
	if parts[bookPart] == nil || parts[linksPart] == nil {
		return nil, errors.New("this zip archive is not an .xlsx workbook; unpack it, or save the table as .xlsx or .csv")
	}
	return parts, nil
}

// openSettings shows excelize only the parts that describe the workbook, since it unpacks all that it is given.
func openSettings(parts map[string]*zip.File) (*excelize.File, error) {
	var trimmed bytes.Buffer
	archive := zip.NewWriter(&trimmed)
	root, err := archive.Create("_rels/.rels")
	if err == nil {
		_, err = fmt.Fprintf(root, `<Relationships xmlns="%s"><Relationship Id="a" Type="%s" Target="%s"/></Relationships>`,
			"http://schemas.openxmlformats.org/package/2006/relationships", excelize.SourceRelationshipOfficeDocument, bookPart)
	}
	if err != nil {
		return nil, err
	}
	for _, name := range []string{bookPart, stylesPart} {
		part := parts[name]
		if part == nil {
			continue
		}
		part.Name = name
		if err := archive.Copy(part); err != nil {
			return nil, err
		}
	}
	if err := archive.Close(); err != nil {
		return nil, err
	}
	return excelize.OpenReader(&trimmed) // all in memory, so there is nothing to close
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func (l link) part() string {
	if absolute, found := strings.CutPrefix(l.Target, "/"); found {
		return strings.ToLower(absolute)
	}
	return strings.ToLower(path.Join("xl", l.Target))
}

func readLinks(part *zip.File) ([]link, error) {
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	var list struct {
		Links []link `xml:"Relationship"`
	}
	err = xml.NewDecoder(content).Decode(&list)
	return list.Links, err
}
