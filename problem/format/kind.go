package format

// Kind is a format to write.
type Kind string

// The kinds.
const (
	JSON      Kind = "json" // one object a line
	CSV       Kind = "csv"
	XLSX      Kind = "xlsx"
	ORLibrary Kind = "orlib" // job lists only
)
