package formulations_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/formulations"
	"github.com/cddsolve/cddsolve/internal/testkit/testinstance"
	"github.com/cddsolve/cddsolve/problem"
)

// exportAll writes every model that fits some ordinary and some odd instances, in both formats, and returns the files
// with their shops and optima.
func exportAll(t *testing.T) (files []string, shops []*problem.Shop, optima []problem.Cost) {
	t.Helper()
	odd := []problem.Job{
		{Name: "a\nEnd\nENDATA", Length: 3, Alpha: 3, Beta: 4}, {Name: "empty", Alpha: 5, Beta: 5},
		{Name: strings.Repeat("é\U0001F600", 200), Length: 4, Alpha: 2, Beta: 3}, {Length: 2, Beta: 1},
	}
	instances := []*problem.Instance{
		orLibrary(10, 1, 5, 2), orLibrary(10, 2, 4, 6), orLibrary(10, 3, 4, 10),
		{Jobs: odd, DueDate: 1 << 40}, {Jobs: odd, DueDate: 2}, {Jobs: odd}, {Jobs: odd[:1], DueDate: 3}, {Jobs: odd[1:2]}, {},
	}
	folder := t.TempDir()
	for k, in := range instances {
		for _, model := range []formulations.Model{"f1", "f2", "f3", "lo", "ti"} {
			if (model == "f1" || model == "f2") && !in.Unrestrictive() {
				continue
			}
			for _, format := range []formulations.FileFormat{formulations.LP, formulations.MPS} {
				var text bytes.Buffer
				file := filepath.Join(folder, fmt.Sprintf("%d-%s.%s", k, model, format))
				if err := errors.Join(formulations.Export(&text, in, model, format), os.WriteFile(file, text.Bytes(), 0o600)); err != nil {
					t.Fatal(err)
				}
				files, shops, optima = append(files, file), append(shops, in.Shop()), append(optima, bruteForce(t, in))
			}
		}
	}
	for k, shop := range exportedShops(odd) {
		for _, format := range []formulations.FileFormat{formulations.LP, formulations.MPS} {
			var text bytes.Buffer
			file := filepath.Join(folder, fmt.Sprintf("shop-%d.%s", k, format))
			if err := errors.Join(formulations.ExportShop(&text, shop, formulations.TI, format), os.WriteFile(file, text.Bytes(), 0o600)); err != nil {
				t.Fatal(err)
			}
			files, shops, optima = append(files, file), append(shops, shop), append(optima, shopOptimum(t, shop))
		}
	}
	return files, shops, optima
}

// exportedShops returns shops with every feature. The second of the odd jobs has no length.
func exportedShops(odd []problem.Job) []*problem.Shop {
	shops := []*problem.Shop{
		{Jobs: odd, Machines: 2, MachineNames: []string{odd[0].Name, odd[2].Name}, Due: problem.At(1 << 40), Breaks: []problem.Break{{From: 1<<40 - 2, To: 1 << 40}}},
		{Jobs: odd, Due: problem.At(-4), Terms: []problem.Terms{{}, {Release: 3}, {}, {}}},
		{Jobs: odd[1:2], Due: problem.At(-4)},
		{Jobs: odd, Machines: 2, Terms: []problem.Terms{{Lengths: []problem.Time{3, problem.Barred}}, {}, {Lengths: []problem.Time{4, 0}, Release: 2}, {}}},
		{Machines: 2},
		{Jobs: odd, Due: problem.At(2)},
	}
	for seed := uint64(0); len(shops) < 30; seed++ {
		if shop := testinstance.DrawShop(seed, 6); shop.Horizon() < 100 {
			shops = append(shops, shop)
		}
	}
	return shops
}

func TestExportShopRefusals(t *testing.T) {
	shop := &problem.Shop{Jobs: []problem.Job{{Length: 1 << 30}, {Length: 1}}, Machines: 2}
	for want, err := range map[string]error{
		"2 machines; only the model ti": formulations.ExportShop(nil, shop, formulations.F3, formulations.LP),
		"horizon":                       formulations.ExportShop(nil, shop, formulations.TI, formulations.MPS),
		"unknown format":                formulations.ExportShop(nil, shop, formulations.TI, "xml"),
	} {
		if !errors.Is(err, formulations.ErrNotExportable) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := formulations.ExportShop(nil, nil, formulations.TI, formulations.LP); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func checkOptimum(t *testing.T, file, printed string, want problem.Cost) {
	t.Helper()
	if got, err := strconv.ParseFloat(printed, 64); err != nil || !(math.Abs(got-float64(want)) < 1e-3) {
		t.Errorf("%s: got %s, want %d", filepath.Base(file), printed, want)
	}
}

func TestGLPKSolvesTheExportedModels(t *testing.T) {
	if _, err := exec.LookPath("glpsol"); err != nil {
		t.Skip("glpsol is not on PATH")
	}
	optimal := regexp.MustCompile(`Status: +(?:INTEGER )?OPTIMAL\s+Objective: +cost = (\S+)`)
	files, shops, optima := exportAll(t)
	for k, file := range files {
		reader := map[string]string{".lp": "--lp", ".mps": "--freemps"}[filepath.Ext(file)]
		log, err := exec.CommandContext(t.Context(), "glpsol", reader, file, "--output", file+".txt", "--write", file+".sol").CombinedOutput()
		report, _ := os.ReadFile(file + ".txt")
		match := optimal.FindSubmatch(report)
		if err != nil || match == nil {
			t.Fatalf("%s: %v\n%s", filepath.Base(file), err, log)
		}
		checkOptimum(t, file, string(match[1]), optima[k])
		checkSolutions(t, problem.NewFactory(shops[k]), optima[k], file+".txt", file+".sol")
	}
}

func TestHiGHSSolvesTheExportedModels(t *testing.T) {
	modules := os.Getenv("CDD_HIGHS_JS")
	if modules == "" {
		t.Skip("set CDD_HIGHS_JS to a node_modules folder with the npm package highs")
	}
	files, _, optima := exportAll(t)
	command := exec.CommandContext(t.Context(), "node", append([]string{filepath.Join("testdata", "solve.cjs"), modules}, files...)...)
	command.Stderr = t.Output()
	output, err := command.Output()
	values := strings.Fields(string(output))
	if err != nil || len(values) != len(files) {
		t.Fatalf("%v\n%s", err, output)
	}
	for k, file := range files {
		checkOptimum(t, file, values[k], optima[k])
	}
}

// The LP format reserves a leading e for exponents, and a leading digit or period for numbers.
func TestNoExportedNameLooksLikeANumber(t *testing.T) {
	misread := regexp.MustCompile(`(?m)^ [eE\d.]\S*:|[+-] [\d.]+ [eE\d.]\S*`)
	files, _, _ := exportAll(t)
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if _, model, isLP := bytes.Cut(text, []byte("\nMinimize\n")); isLP && misread.Match(model) {
			t.Errorf("%s has %q", filepath.Base(file), misread.Find(model))
		}
	}
}

func TestExportListsEverySubsetRow(t *testing.T) {
	var text strings.Builder
	if err := formulations.Export(&text, orLibrary(10, 1, 6, 4), formulations.F3, formulations.LP); err != nil {
		t.Fatal(err)
	}
	for prefix, want := range map[string]int{"Q1_": 63, "Q2_": 63, "ineq13_": 15, "ineq20_": 1, "ineq27_": 6} {
		if got := strings.Count(text.String(), "\n "+prefix); got != want {
			t.Errorf("%d rows %s, want %d", got, prefix, want)
		}
	}
}

func TestExportExplainsItsColumns(t *testing.T) {
	for model, want := range map[formulations.Model]string{"f1": "- ahead_j + late_j", "f2": "delta_j is", "f3": "gamma_j marks", "lo": "y_i_j is", "ti": "z_j_c is"} {
		var text strings.Builder
		if err := formulations.Export(&text, orLibrary(10, 1, 3, 10), model, formulations.LP); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("%s lacks %q (%v)", model, want, err)
		}
	}
}

func TestExportRefusals(t *testing.T) {
	cases := []struct {
		in     *problem.Instance
		model  formulations.Model
		format formulations.FileFormat
		want   string
	}{
		{orLibrary(20, 1, 13, 4), "f3", "lp", "at most 12 jobs"},
		{orLibrary(20, 1, 13, 10), "f1", "mps", "the model f2 fits"},
		{orLibrary(10, 1, 10, 4), "f2", "lp", "the model f3 fits"},
		{orLibrary(1000, 1, 1000, 4), "ti", "lp", "horizon"},
		{orLibrary(10, 1, 10, 4), "f2f3", "lp", "procedure"},
		{orLibrary(10, 1, 10, 4), "f4", "lp", "unknown model"},
		{orLibrary(10, 1, 10, 4), "f3", "xml", "unknown format"},
		{&problem.Instance{Jobs: []problem.Job{{Length: 1<<55 + 1, Beta: 1}}}, "lo", "lp", "floating point"},
	}
	for _, c := range cases {
		var text strings.Builder
		err := formulations.Export(&text, c.in, c.model, c.format)
		if !errors.Is(err, formulations.ErrNotExportable) || !strings.Contains(err.Error(), c.want) || text.Len() > 0 {
			t.Errorf("%s: got %v, want %q", c.model, err, c.want)
		}
	}
	if err := formulations.Export(io.Discard, nil, formulations.F3, formulations.LP); !errors.Is(err, problem.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func TestExportReportsAFailedWrite(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	for _, format := range []formulations.FileFormat{formulations.LP, formulations.MPS} {
		if err := formulations.Export(writer, orLibrary(10, 1, 3, 4), formulations.F3, format); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}
