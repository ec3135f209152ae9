package branch

// WithEachEffort calls do once for each of the efforts, which every search then takes. Tests that use it cannot run in
// parallel.
func WithEachEffort(do func(name string)) {
	defer func(usual effort) { usualEffort = usual }(usualEffort)
	for name, effort := range efforts {
		usualEffort = effort
		do(name)
	}
}

var (
	Seeds  = seeds
	Scaled = scaled
)
