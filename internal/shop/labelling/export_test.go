package labelling

import "testing"

// Hasten lets even a small sweep use several workers and batches at a node, and spend that many times its own work on
// alternatives, until the test ends.
func Hasten(t *testing.T, share float64) {
	change(t, &eagerShare, share)
	change(t, &idleShare, share)
	change(t, &leastSampled, 1)
	change(t, &worthSharing, 4)
	change(t, &looksAtBatch, 30)
}

func change[T int | float64](t *testing.T, setting *T, value T) {
	old := *setting
	t.Cleanup(func() { *setting = old })
	*setting = value
}
