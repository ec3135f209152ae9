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

// version is written into every result under versionKey. It rises only when an older reader would misread a file.
const (
	version    = 1
	versionKey = "cddsolve_format"
)

// positionKey heads a job's position in its list, which tells jobs of the same name apart.
const positionKey = "input_position"
