package format

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Kind is a format to write.
type Kind string

// The kinds.
const (
	JSON      Kind = "json" // one object a line
	CSV       Kind = "csv"
	XLSX      Kind = "xlsx"
	ORLibrary Kind = "orlib" // job lists only
)

// KindOf returns the kind that a path's extension asks for.
func KindOf(path string) (Kind, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json", ".jsonl", ".ndjson":
		return JSON, nil
	case ".csv":
		return CSV, nil
	case ".xlsx":
		return XLSX, nil
	case ".txt":
		return ORLibrary, nil
	}
	return "", fmt.Errorf("cannot tell a format from the name %q: end it in .json, .csv or .xlsx", path)
}

// version is written into every result under versionKey. It rises only when an older reader would misread a file.
const (
	version    = 1
	versionKey = "cddsolve_format"
)

// positionKey heads a job's position in its list, which tells jobs of the same name apart.
const positionKey = "input_position"
