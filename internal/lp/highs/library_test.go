package highs_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/lp/highs"
)

// The engine itself is tested beside the built-in one, in package lp.

func TestMissingLibrarySaysHowToGetOne(t *testing.T) {
	t.Setenv("CDD_HIGHS_LIB", filepath.Join(t.TempDir(), "libhighs.so"))
	_, err := highs.Load()
	if !errors.Is(err, highs.ErrUnavailable) || !strings.Contains(err.Error(), "ERGO-Code/HiGHS") {
		t.Errorf("got %v", err)
	}
}
