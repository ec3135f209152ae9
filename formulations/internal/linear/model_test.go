package linear

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver/plugin"
)

// collector is a sink that keeps every row offered.
type collector []lp.Row

func (c *collector) Spend(plugin.Work) bool { return true }

func (c *collector) Offer(row lp.Row) bool {
	row.Terms = slices.Clone(row.Terms)
	*c = append(*c, row)
	return true
}

func randomInstance(random *rand.Rand, length, weight int64) *problem.Instance {
	in := &problem.Instance{Jobs: make([]problem.Job, 1+random.IntN(6))}
	for j := range in.Jobs {
		in.Jobs[j] = problem.Job{
			Length: problem.Time(1 + random.Int64N(length)),
			Alpha:  problem.Weight(random.Int64N(weight)), Beta: problem.Weight(random.Int64N(weight)),
		}
	}
	in.DueDate = in.TotalLength()
	return in
}

// randomPoint lies within the column bounds, with one job marked if the model marks one.
func randomPoint(random *rand.Rand, m *Model) []float64 {
	point := m.lowestPoint()
	for j, column := range m.Columns {
		point[j] += (column.Upper - column.Lower) * math.Pow(random.Float64(), 3)
	}
	if len(m.choice) > 0 {
		point[m.Binaries[m.choice[random.IntN(len(m.choice))]].Column] = 1
	}
	return point
}

func holdsExactly(row lp.Row, point []float64) bool {
	exact := func(value float64) *big.Float { return new(big.Float).SetPrec(1000).SetFloat64(value) }
	activity := exact(0)
	for _, term := range row.Terms {
		product := exact(term.Coefficient)
		activity.Add(activity, product.Mul(product, exact(point[term.Column])))
	}
	return activity.Cmp(exact(row.Lower)) >= 0 && activity.Cmp(exact(row.Upper)) <= 0
}

// checkEncoding checks a schedule's point against every row, and against the cuts found at random points.
func checkEncoding(t *testing.T, random *rand.Rand, m *Model, schedule problem.Schedule, cuts map[string]int) []float64 {
	t.Helper()
	point, err := m.Encode(schedule)
	if err != nil {
		t.Fatalf("%+v, %v: %v", m.Instance, schedule, err)
	}
	for j, column := range m.Columns {
		if point[j] < column.Lower || point[j] > column.Upper {
			t.Fatalf("%+v, %v: %s = %v", m.Instance, schedule, m.ColumnName(j), point[j])
		}
	}
	for _, family := range m.Families {
		var rows collector
		if family.Rows != nil {
			family.Rows(rows.Offer)
		}
		for k := 0; k < 4 && family.Separate != nil; k++ {
			family.Separate(randomPoint(random, m), &rows)
		}
		cuts[family.Name] += len(rows)
		for _, row := range rows {
			if !holdsExactly(row, point) {
				t.Fatalf("%+v, %v: excluded by (%s) %+v", m.Instance, schedule, family.Name, row)
			}
		}
	}
	return point
}

func TestNoRowExcludesASchedule(t *testing.T) {
	random, cuts := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for k := range 400 {
		in, variant := randomInstance(random, 6, 5), Variant(k%4)
		large := k%5 == 0
		if large {
			in = randomInstance(random, 1<<22, 1<<20) // at the limits of Exact
		}
		order := random.Perm(len(in.Jobs))
		start := in.DueDate
		for _, j := range order[:random.IntN(len(order)+1)] {
			start -= in.Jobs[j].Length
		}
		onTime := in.Sequence(order, start)
		restrictive := &problem.Instance{Jobs: in.Jobs, DueDate: problem.Time(random.Int64N(int64(in.DueDate) + 1))}
		fromZero := in.Sequence(order, 0)

		checkEncoding(t, random, F2(in, variant), onTime, cuts)
		check := func(m *Model, schedule problem.Schedule) {
			cost, _ := m.Instance.Cost(schedule)
			if got := m.Objective(checkEncoding(t, random, m, schedule, cuts)); got != float64(cost) {
				t.Fatalf("%+v, %v: objective %v, cost %d", m.Instance, schedule, got, cost)
			}
		}
		check(F1(in, variant), onTime)
		check(F3(in, variant), onTime)
		check(F3(restrictive, variant), fromZero)
		check(LO(restrictive), fromZero)
		if !large {
			check(TI(restrictive).Model, fromZero)
		}
	}
	for name, count := range cuts {
		if count < 50 {
			t.Errorf("only %d rows of (%s) were checked", count, name)
		}
	}
}

func TestEncodeRefusesOtherShapes(t *testing.T) {
	in := &problem.Instance{DueDate: 5, Jobs: []problem.Job{{Length: 2}, {Length: 3}}}
	for name, schedule := range map[string]problem.Schedule{
		"idle time":   {{Job: 0, Start: 1}, {Job: 1, Start: 5}},
		"straddling":  {{Job: 0, Start: 4}, {Job: 1, Start: 6}},
		"all late":    {{Job: 0, Start: 6}, {Job: 1, Start: 8}},
		"missing job": {{Job: 0, Start: 5}},
	} {
		if _, err := F1(in, Paper).Encode(schedule); err == nil {
			t.Errorf("%s is encoded", name)
		}
	}
}

func worstViolation(rows []lp.Row, point []float64) float64 {
	worst := 0.0
	for _, row := range rows {
		worst = max(worst, row.Violation(point))
	}
	return worst
}

func TestSeparationEqualsEnumeration(t *testing.T) {
	random, violated := rand.New(rand.NewPCG(2, 2)), map[string]int{}
	for k := range 1500 {
		f := newTimed(randomInstance(random, 9, 5), [...]Variant{Triangles, Projected}[k%2])
		point := randomPoint(random, f.Model)
		for j, column := range f.delta {
			if point[column] = random.Float64(); f.variant == Projected {
				point[column] = math.Round(point[column])
				point[f.early.distance[j]] *= point[column]
				point[f.tardy.distance[j]] *= 1 - point[column]
			}
		}
		for i, j := range pairs(f.n) {
			if a, b := point[f.delta[i]], point[f.delta[j]]; f.x != nil {
				least, most := math.Abs(a-b), min(a+b, 2-a-b)
				point[f.x[pairIndex(i, j)]] = least + (most-least)*float64(random.IntN(3))/2
			}
		}
		for _, family := range f.Families {
			if family.Rows == nil || family.Separate == nil {
				continue
			}
			var all, found collector
			family.Rows(all.Offer)
			family.Separate(point, &found)
			want := worstViolation(all, point)
			if got := worstViolation(found, point); math.Abs(got-want) > 1e-9 {
				t.Fatalf("(%s) on %+v: separation finds %v, enumeration %v", family.Name, f.Instance, got, want)
			}
			if want > 1e-6 {
				violated[family.Name]++
			}
		}
	}
	for _, name := range []string{"Q1", "Q2", "triangle"} {
		if violated[name] < 100 {
			t.Errorf("(%s) was violated only %d times", name, violated[name])
		}
	}
}
