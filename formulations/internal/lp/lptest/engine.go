package lptest

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

var inf = math.Inf(1)

type opener func([]lp.Column) (lp.Engine, error)

func unlimited(plugin.Work) bool { return true }

// CheckEngine runs the tests that every engine must pass.
func CheckEngine(t *testing.T, open func([]lp.Column) (lp.Engine, error)) {
	table := []struct {
		name string
		test func(*testing.T, opener)
	}{
		{"known optima", testKnownOptima},
		{"random changes", testRandomChanges},
		{"degenerate assignment", testDegenerateAssignment},
		{"stop and resume", testStopAndResume},
		{"cutoff", testCutoff},
		{"repeatable", testRepeatable},
		{"a loose side of a range", testLooseSide},
		{"invalid input", testInvalidInput},
	}
	for _, entry := range table {
		t.Run(entry.name, func(t *testing.T) { entry.test(t, open) })
	}
}

// program mirrors what an engine holds.
type program struct {
	t       *testing.T
	engine  lp.Engine
	columns []lp.Column
	rows    []lp.Row
}

func load(t *testing.T, open opener, columns []lp.Column, rows []lp.Row) *program {
	t.Helper()
	engine, err := open(columns)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(engine.Close)
	p := &program{t: t, engine: engine, columns: slices.Clone(columns)}
	p.add(rows...)
	return p
}

func (p *program) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *program) add(rows ...lp.Row) {
	p.must(p.engine.AddRows(rows))
	p.rows = append(p.rows, rows...)
}

// solve returns the optimal value, or +Inf for an infeasible program, having checked the engine's proof of either.
func (p *program) solve() float64 {
	p.t.Helper()
	status, err := p.engine.Solve(inf, unlimited)
	p.must(err)
	var prover lp.Prover
	if status == lp.Infeasible && prover.Infeasible(p.columns, p.rows, p.engine.Duals()) {
		return inf
	}
	if status != lp.Optimal {
		p.t.Fatalf("status %q without a proof", status)
	}
	const tolerance = 1e-6
	point, value, tight := p.engine.Vertex(), 0.0, 0
	check := func(violation float64) {
		if violation > tolerance {
			p.t.Fatalf("the vertex is infeasible by %g", violation)
		} else if violation > -tolerance {
			tight++
		}
	}
	for j, column := range p.columns {
		check(max(column.Lower-point[j], point[j]-column.Upper))
		value += column.Cost * point[j]
	}
	for _, row := range p.rows {
		check(row.Violation(point))
	}
	if tight < len(p.columns) {
		p.t.Fatalf("%d tight constraints make no vertex of %d columns", tight, len(p.columns))
	}
	if bound := prover.Bound(p.columns, p.rows, p.engine.Duals()); math.Abs(value-bound) > tolerance*(1+math.Abs(value)) {
		p.t.Fatalf("the vertex has the value %v, but the duals prove %v", value, bound)
	}
	return value
}

// Dense returns the row with these coefficients, from the first column on.
func Dense(lower, upper float64, coefficients ...float64) lp.Row {
	row := lp.Row{Lower: lower, Upper: upper}
	for j, coefficient := range coefficients {
		if coefficient != 0 {
			row.Terms = append(row.Terms, lp.Term{Column: j, Coefficient: coefficient})
		}
	}
	return row
}

// Boxes returns a column from 0 to upper for each cost.
func Boxes(upper float64, costs ...float64) []lp.Column {
	var columns []lp.Column
	for _, cost := range costs {
		columns = append(columns, lp.Column{Cost: cost, Upper: upper})
	}
	return columns
}

func testKnownOptima(t *testing.T, open opener) {
	cases := []struct {
		name    string
		columns []lp.Column
		rows    []lp.Row
		want    float64
	}{
		{"no rows", Boxes(3, -2, 5), nil, -6},
		{"two products", Boxes(100, -3, -5), []lp.Row{Dense(-inf, 4, 1), Dense(-inf, 12, 0, 2), Dense(-inf, 18, 3, 2)}, -36},
		{"repeated equation", Boxes(9, 1, 2), []lp.Row{Dense(10, 10, 1, 1), Dense(20, 20, 2, 2)}, 11},
		{"mixed units", []lp.Column{{Cost: 1, Upper: 1e9}, {Cost: 3e8, Upper: 1}}, []lp.Row{Dense(5e8, inf, 1, 4e8)}, 4e8},
		{"contradiction", Boxes(5, 1, 1), []lp.Row{Dense(3, inf, 1, 1), Dense(-inf, 2, 1, 1)}, inf},
		{"out of reach", Boxes(1, 1, 1), []lp.Row{Dense(50, inf, 1, 1)}, inf},
		{"Beale's cycle", Boxes(100, -0.75, 150, -0.02, 6), []lp.Row{
			Dense(-inf, 0, 0.25, -60, -0.04, 9), Dense(-inf, 0, 0.5, -90, -0.02, 3), Dense(-inf, 1, 0, 0, 1),
		}, -0.05},
	}
	for _, c := range cases {
		if got := load(t, open, c.columns, c.rows).solve(); got != c.want && !(math.Abs(got/c.want-1) < 1e-9) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// randomRow has small integers, which make many ties, and passes near the given point.
func randomRow(random *rand.Rand, near []float64) lp.Row {
	coefficients, activity := make([]float64, len(near)), 0.0
	for range 1 + random.IntN(len(near)) {
		coefficients[random.IntN(len(near))] = float64((1 + random.IntN(3)) * (2*random.IntN(2) - 1))
	}
	for j, coefficient := range coefficients {
		activity += coefficient * near[j]
	}
	lower, upper := activity-float64(random.IntN(3)), activity+float64(random.IntN(3))
	return [...]lp.Row{Dense(lower, inf, coefficients...), Dense(-inf, upper, coefficients...), Dense(lower, upper, coefficients...)}[random.IntN(3)]
}

// RandomProgram returns a feasible program, and a point inside it.
func RandomProgram(random *rand.Rand, columnCount, rowCount int) (columns []lp.Column, rows []lp.Row, inside []float64) {
	for range columnCount {
		column := lp.Column{Cost: float64(random.IntN(7) - 3), Lower: -float64(random.IntN(3)), Upper: float64(1 + random.IntN(5))}
		columns, inside = append(columns, column), append(inside, float64(random.IntN(2)))
	}
	for range rowCount {
		rows = append(rows, randomRow(random, inside))
	}
	return columns, rows, inside
}

func testRandomChanges(t *testing.T, open opener) {
	random, feasible, infeasible := rand.New(rand.NewPCG(1, 1)), 0, 0
	for range 60 {
		columns, rows, inside := RandomProgram(random, 1+random.IntN(25), random.IntN(25))
		p := load(t, open, columns, rows)
		for range 30 {
			switch j := random.IntN(len(columns)); random.IntN(4) {
			case 0:
				p.add(randomRow(random, inside), randomRow(random, inside))
			case 1:
				drop, kept := make([]bool, len(p.rows)), []lp.Row(nil)
				for i, row := range p.rows {
					if drop[i] = random.IntN(6) == 0; !drop[i] {
						kept = append(kept, row)
					}
				}
				p.must(p.engine.DropRows(drop))
				p.rows = kept
			default:
				if p.columns[j] = columns[j]; random.IntN(2) == 0 {
					p.columns[j].Lower = columns[j].Upper
				}
				p.must(p.engine.SetBounds(j, p.columns[j].Lower, p.columns[j].Upper))
			}
			if random.IntN(4) == 0 {
				continue // several changes between solves
			}
			if p.solve() == inf {
				infeasible++
			} else {
				feasible++
			}
		}
	}
	if feasible < 200 || infeasible < 200 {
		t.Errorf("only %d feasible and %d infeasible solves", feasible, infeasible)
	}
}

func testDegenerateAssignment(t *testing.T, open opener) {
	const n = 60
	columns, rows := make([]lp.Column, n*n), make([]lp.Row, 2*n)
	for k := range columns {
		i, j := k/n, k%n
		// Every assignment costs the same, so every reduced cost is a tie.
		columns[k] = lp.Column{Cost: float64(i + j), Upper: 1}
		for _, r := range []int{i, n + j} {
			rows[r] = lp.Row{Terms: append(rows[r].Terms, lp.Term{Column: k, Coefficient: 1}), Lower: 1, Upper: 1}
		}
	}
	if got := load(t, open, columns, rows).solve(); math.Abs(got-n*(n-1)) > 1e-6 {
		t.Errorf("got %v, want %d", got, n*(n-1))
	}
}

// The first row's upper side lies beyond the column's reach, and so is of no use to a proof.
func testLooseSide(t *testing.T, open opener) {
	p := load(t, open, Boxes(1, 0), []lp.Row{Dense(1, 4, 1)})
	p.solve()
	if p.add(Dense(3, 3, 1)); p.solve() != inf {
		t.Error("a column of at most 1 has reached 3")
	}
}

func testStopAndResume(t *testing.T, open opener) {
	columns, rows, _ := RandomProgram(rand.New(rand.NewPCG(2, 2)), 60, 60)
	want, p := load(t, open, columns, rows).solve(), load(t, open, columns, rows)
	status, err := p.engine.Solve(inf, func(plugin.Work) bool { return false })
	if status != lp.Stopped || err != nil {
		t.Fatalf("got %q, %v", status, err)
	}
	if got := p.solve(); math.Abs(got-want) > 1e-6 {
		t.Errorf("got %v after a stop, want %v", got, want)
	}
}

func testCutoff(t *testing.T, open opener) {
	columns, rows, _ := RandomProgram(rand.New(rand.NewPCG(3, 3)), 60, 60)
	optimum, p := load(t, open, columns, rows).solve(), load(t, open, columns, rows)
	status, err := p.engine.Solve(optimum-5, unlimited)
	p.must(err)
	if bound := new(lp.Prover).Bound(columns, rows, p.engine.Duals()); bound < optimum-5.001 || bound > optimum+1e-9 {
		t.Errorf("status %q proves %v, with the cutoff 5 below the optimum %v", status, bound, optimum)
	}
}

func testRepeatable(t *testing.T, open opener) {
	columns, rows, _ := RandomProgram(rand.New(rand.NewPCG(4, 4)), 60, 60)
	var work [2]plugin.Work
	var vertices [2][]float64
	for k := range work {
		p := load(t, open, columns, rows)
		_, err := p.engine.Solve(inf, func(w plugin.Work) bool { work[k] += w; return true })
		p.must(err)
		vertices[k] = p.engine.Vertex()
	}
	if work[0] == 0 || work[0] != work[1] || !slices.Equal(vertices[0], vertices[1]) {
		t.Errorf("work %v, vertices %v", work, vertices)
	}
}

func testInvalidInput(t *testing.T, open opener) {
	p := load(t, open, Boxes(1, 1, 1), []lp.Row{Dense(1, inf, 1, 1)})
	_, unbounded := open([]lp.Column{{Upper: inf}})
	for k, err := range []error{
		unbounded,
		p.engine.AddRows([]lp.Row{Dense(0, 1, 1), Dense(0, 1, 1, 1, 1)}),
		p.engine.AddRows([]lp.Row{Dense(2, 1, 1)}),
		p.engine.AddRows([]lp.Row{Dense(0, 1, math.NaN())}),
		p.engine.AddRows([]lp.Row{{Terms: []lp.Term{{Column: 1, Coefficient: 1}, {Column: 1, Coefficient: 2}}}}),
		p.engine.DropRows([]bool{true, true}),
		p.engine.SetBounds(2, 0, 1),
		p.engine.SetBounds(0, 0, 2),
	} {
		if !errors.Is(err, lp.ErrInvalid) {
			t.Errorf("case %d: got %v", k, err)
		}
	}
	if got := p.solve(); got != 1 {
		t.Errorf("the refused changes moved the optimum to %v", got)
	}
}
