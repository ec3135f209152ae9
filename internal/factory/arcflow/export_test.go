package arcflow

// WithCapacity lets even the smallest factories take the capacity relaxation during do, with a family for each of few jobs.
// Tests that use it cannot run in parallel.
func WithCapacity(fewJobs int, do func()) {
	defer func(usual effort) { usualEffort = usual }(usualEffort)
	usualEffort.capacityAbove, usualEffort.fewJobs = 0, fewJobs
	do()
}

var Seeds = seeds
