package formulations

import "testing"

// With CDD_HIGHS_LIB set, this also shows that a library which is there is passed over.
func TestAutoPicksTheBuiltinEngine(t *testing.T) {
	for _, engine := range []Engine{"", EngineAuto} {
		if _, name, err := engine.opener(); err != nil || name != "the builtin engine" {
			t.Errorf("%q opens %q, %v", engine, name, err)
		}
	}
}
