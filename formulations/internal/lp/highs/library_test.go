package highs_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp/highs"
	"github.com/cddsolve/cddsolve/formulations/internal/lp/lptest"
)

func TestEngine(t *testing.T) {
	// CI lets a test of this name skip.
	t.Run("highs", func(t *testing.T) {
		library, err := highs.Load()
		if err != nil {
			t.Skip(err)
		}
		t.Log("HiGHS", library.Version())
		lptest.CheckEngine(t, library.New)
	})
}

func TestMissingLibrarySaysHowToGetOne(t *testing.T) {
	t.Setenv("CDD_HIGHS_LIB", filepath.Join(t.TempDir(), "libhighs.so"))
	_, err := highs.Load()
	if !errors.Is(err, highs.ErrUnavailable) || !strings.Contains(err.Error(), "ERGO-Code/HiGHS") {
		t.Errorf("got %v", err)
	}
}
