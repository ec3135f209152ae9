package certificate_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The checker is worth only as much as it stands apart from the solver and from rounding.
func TestTheCheckerHasNoFloatsAndNoCodeOfTheSolver(t *testing.T) {
	const module = "github.com/cddsolve/cddsolve/"
	var (
		floats = regexp.MustCompile(`(?i)float|complex`)
		// A float can also come from a function of package math, without its type being named.
		limitOfInteger = regexp.MustCompile(`^M(ax|in)(Int|Uint)\d*$`)
		// The costs and the horizon of package problem are the solver's too.
		calculations = []string{"Outcome", "Horizon", "Relaxation", "TopologicalOrder"}
	)
	files, positions := 0, token.NewFileSet()
	breaks := func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.ImportSpec:
			path := strings.Trim(node.Path.Value, `"`)
			standard := !strings.Contains(path, ".") && path != "C" && path != "unsafe"
			return !standard && path != module+"problem" && !strings.HasPrefix(path, module+"verify/certificate/internal/")
		case *ast.BasicLit:
			return node.Kind == token.FLOAT || node.Kind == token.IMAG
		case *ast.Ident:
			return floats.MatchString(node.Name)
		case *ast.SelectorExpr:
			from, _ := node.X.(*ast.Ident)
			return from != nil && from.Name == "math" && !limitOfInteger.MatchString(node.Sel.Name) || slices.Contains(calculations, node.Sel.Name)
		}
		return false
	}
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		files++
		for node := range ast.Preorder(file) {
			if breaks(node) {
				t.Errorf("%v: a float, or code from outside", positions.Position(node.Pos()))
			}
		}
		return nil
	})
	if err != nil || files < 20 {
		t.Errorf("read %d files: %v", files, err)
	}
}
