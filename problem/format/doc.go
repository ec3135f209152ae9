// Package format reads and writes the files of cddsolve: job lists, results, and the schedules of other programs.
//
// A file's kind is told from its content. Readers never guess silently: they return a Note for all that they assumed
// or skipped, and an *Error that names the file, the line and the cause when they cannot go on.
//
// The example goes from a file to a result. To check a schedule from elsewhere:
//
//	solutions, notes, err := format.ReadSolutions(file, "schedule.csv", format.Options{})
//	placed, err := solutions[0].Place(instance) // placed.Notes, placed.Faults
//	cost, err := verify.Schedule(&placed.Instance.Instance, placed.Schedule)
//	faults := placed.FalseClaims(cost)
//
// ReadJobs reads the plain problem, ReadShops any shop, and ReadFactories any file. Each refuses a file of which it would
// lose a part.
//
// Files hold decimals and package problem holds integers. A Scale converts between them exactly.
package format
