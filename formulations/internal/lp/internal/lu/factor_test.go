package lu

import (
	"math"
	"math/rand/v2"
	"testing"
)

func always(int) bool { return true }

// randomColumn is dominated by its entry in the given row, so that such columns for all rows are independent.
func randomColumn(random *rand.Rand, rows, dominant int, density float64) []Entry {
	column := []Entry{{int32(dominant), float64(rows)}}
	for i := range rows {
		if i != dominant && random.Float64() < density {
			column = append(column, Entry{int32(i), 2*random.Float64() - 1})
		}
	}
	return column
}

func checkSolves(t *testing.T, f *Factor, columns [][]Entry, random *rand.Rand) {
	t.Helper()
	m := len(columns)
	want, product, transposed, x, y := make([]float64, m), make([]float64, m), make([]float64, m), make([]float64, m), make([]float64, m)
	for k := range want {
		want[k] = float64(random.IntN(3))
	}
	for k, column := range columns {
		for _, e := range column {
			product[e.Index] += e.Value * want[k]
			transposed[k] += e.Value * want[e.Index]
		}
	}
	f.Solve(x, product)
	f.SolveTransposed(y, transposed)
	for k := range want {
		if math.Abs(x[k]-want[k])+math.Abs(y[k]-want[k]) > 1e-9 || product[k] != 0 || transposed[k] != 0 {
			t.Fatalf("got %v and %v, want %v", x, y, want)
		}
	}
}

func TestSolvesThroughExchangesAndAddedRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var f Factor
	for range 200 {
		dominant, density := random.Perm(1+random.IntN(30)), math.Pow(random.Float64(), 2)
		var columns [][]Entry
		for _, i := range dominant {
			columns = append(columns, randomColumn(random, len(dominant), i, density))
		}
		if missing, ok := f.Factorize(len(columns), columns, always); !ok || len(missing.Positions)+len(missing.Rows) > 0 {
			t.Fatalf("got %v, %v", missing, ok)
		}
		for range 8 {
			checkSolves(t, &f, columns, random)
			m, k := len(columns), random.IntN(len(columns))
			if random.IntN(2) == 0 {
				columns[k] = append(columns[k], Entry{int32(m), 0.5})
				columns, dominant = append(columns, []Entry{{int32(m), -1}}), append(dominant, m)
				f.AppendRow(m, []Entry{{int32(k), 0.5}})
				continue
			}
			columns[k] = randomColumn(random, m, dominant[k], density)
			scattered, solved := make([]float64, m), make([]float64, m)
			for _, e := range columns[k] {
				scattered[e.Index] = e.Value
			}
			f.Solve(solved, scattered)
			f.Exchange(k, solved)
		}
	}
}

func TestDependentColumnsAreListed(t *testing.T) {
	var f Factor
	missing, _ := f.Factorize(3, [][]Entry{{{0, 1}, {1, 2}}, {{0, 2}, {1, 4}}, {{2, 1}}, {{2, 3}}, {}}, always)
	if len(missing.Positions) != 3 || len(missing.Rows) != 1 || missing.Rows[0] == 2 {
		t.Errorf("got %+v", missing)
	}
}
