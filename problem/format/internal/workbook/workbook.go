// Package workbook reads the sheets of an xlsx or OpenDocument spreadsheet as tables.
//
// A cell keeps what its number format means: a date, a time of day, a length of time, a unit or a currency. The cells
// of a merged range repeat its first cell, and say so. The totals row of a table is left out.
//
// The XML is read here and not by excelize, whose row iterator ends quietly at damaged XML and does not tell a number
// from a text or a date, and whose styles pass over a file's own formats with low numbers. Each would be a silent misread.
package workbook

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// Is reports whether raw is a zip archive, as nearly every workbook is, or a flat OpenDocument file.
func Is(raw string) bool { return isZip(raw) || isFlat(raw) }

func isZip(raw string) bool { return strings.HasPrefix(raw, "PK\x03\x04") }

// Sheet is one sheet of cells.
type Sheet struct {
	*table.Table
	Hidden bool
	Part   string // where an xlsx archive has it
}

// Uncalculated is the text of a formula that was saved without its value.
const Uncalculated = "=(formula)"

// Failed reports whether a cell's text stands for a formula that has no value, or gave an error such as #N/A.
func Failed(text string) bool {
	return text == Uncalculated || strings.HasPrefix(text, "#") &&
		slices.Contains([]string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#NV", "#WERT!", "#BEZUG!"}, text)
}

// Open returns the worksheets of a workbook in order.
func Open(raw string) ([]Sheet, error) {
	if !isZip(raw) {
		return openDocument(raw, "")
	}
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damaged(err)
	}
	all, err := listParts(archive, len(raw))
	if err != nil {
		return nil, err
	}
	if all["mimetype"] != nil && all["content.xml"] != nil {
		return openODS(all)
	}
	return openXLSX(all)
}

// damaged quotes the cause, since the libraries repeat the file's bytes in it, and a terminal could obey those.
func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %.200q", err.Error()) }

var errNoWorkbook = errors.New("this zip archive is not an .xlsx or .ods workbook; unpack it, or save the table as .xlsx or .csv")

// parts are the files of an archive, by their names in lower case.
type parts map[string]*zip.File

// mostPacking is how many times its packed size a workbook may unpack to, beyond source.MaxBytes. Most of a large sheet is
// markup, which packs to about a twentieth, and is read as a stream.
const mostPacking = 100

// listParts applies the size limit before anything is unpacked. Package zip holds each part to the size that it declares.
func listParts(archive *zip.Reader, packed int) (parts, error) {
	all, limit := parts{}, max(source.MaxBytes, mostPacking*uint64(packed))
	var total uint64
	for _, part := range archive.File {
		if total += min(part.UncompressedSize64, limit+1); total > limit {
			return nil, fmt.Errorf("the workbook unpacks to more than the limit of %d MB and %d times its own size", source.MaxBytes>>20, mostPacking)
		}
		all[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	return all, nil
}

// maxSettingsBytes bounds the parts that are decoded whole, which takes many times their size in memory.
const maxSettingsBytes = 16 << 20

// text unpacks a part. One that is missing is empty.
func (p parts) text(name string, limit uint64) (string, error) {
	part := p[name]
	if part == nil {
		return "", nil
	}
	if part.UncompressedSize64 > limit {
		return "", fmt.Errorf("the workbook's %.80q is larger than the limit of %d MB", name, limit>>20)
	}
	var text strings.Builder
	content, err := part.Open() // a part of an archive in memory holds no resource
	if err == nil {
		_, err = io.Copy(&text, content)
	}
	if err != nil {
		return "", damaged(err)
	}
	return text.String(), nil
}
