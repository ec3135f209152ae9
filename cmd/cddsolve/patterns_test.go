package main

import (
	"testing"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

// The command links every reader. A faulty pattern panics here, and not at a user's first rare file.
func TestEveryLazyPatternCompiles(t *testing.T) {
	if len(lazyregexp.Declared()) == 0 {
		t.Fatal("no pattern is declared")
	}
	for _, compile := range lazyregexp.Declared() {
		compile()
	}
}
