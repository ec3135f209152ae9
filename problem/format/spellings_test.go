package format_test

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/verify"
)

// The shops of this file count minutes of work and euros for each minute. Work begins on a Monday, and runs from Monday
// to Friday for 8 hours, so the test can tell clock times without the reader's calendar.
const (
	workHours = "Mon-Fri 08:00-12:00,13:00-17:00"
	workDay   = 8 * 60
)

var firstMorning = time.Date(2027, time.March, 15, 8, 0, 0, 0, time.UTC)

func clockAt(minutes problem.Time) time.Time {
	days, rest := int(minutes/workDay), time.Duration(minutes%workDay)*time.Minute
	if rest >= 4*time.Hour {
		rest += time.Hour
	}
	return firstMorning.AddDate(0, 0, days+days/5*2).Add(rest)
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// randomShop has lengths that are multiples of 10, so that they can be written as pieces.
func randomShop(r *rand.Rand) *problem.Shop {
	shop := &problem.Shop{Machines: 1 + r.IntN(2)}
	windows, releases, unlike := r.IntN(3) == 0, r.IntN(2) == 0, shop.Machines > 1 && r.IntN(2) == 0
	length := func() problem.Time { return problem.Time(10 + 10*r.IntN(30)) }
	for j := range 2 + r.IntN(3) {
		job := problem.Job{Name: []string{"Saw", "Drill", "Weld", "Bend"}[j], Length: length(), Alpha: problem.Weight(r.IntN(9)), Beta: problem.Weight(1 + r.IntN(9))}
		due := problem.Time(10 * r.IntN(oneOf(r, 40, 300)))
		terms := problem.Terms{Due: &problem.Window{From: due, To: due}}
		if windows {
			terms.Due.To += length()
		}
		if releases {
			terms.Release = length()
		}
		if unlike {
			terms.Lengths = []problem.Time{job.Length, job.Length + length()}
			if j > 0 && r.IntN(2) == 0 {
				terms.Lengths[1] = problem.Barred
			}
		}
		shop.Jobs, shop.Terms = append(shop.Jobs, job), append(shop.Terms, terms)
	}
	if from := length(); r.IntN(2) == 0 {
		shop.Breaks = []problem.Break{{From: from, To: from + length(), Machine: problem.AllMachines}}
	}
	return shop
}

// A spelling is one way to write the numbers of a column. The cell may be a float64 or a time.Time for a workbook.
type spelling struct {
	unit string // for the heading
	cell func(n int64) any
}

func divided(unit string, by float64) spelling {
	return spelling{unit, func(n int64) any { return float64(n) / by }}
}

func worded(form string, numbers func(n int64) []any) spelling {
	return spelling{"", func(n int64) any { return fmt.Sprintf(form, numbers(n)...) }}
}

func times(factor int64) func(int64) []any { return func(n int64) []any { return []any{n * factor} } }

func hoursAndMinutes(n int64) []any { return []any{n / 60, n % 60} }

var (
	lengthSpellings = []spelling{
		divided("min", 1), divided("h", 60), divided("days", workDay), {"s", func(n int64) any { return float64(60 * n) }},
		worded("%d min", times(1)), worded("PT%dM", times(1)), worded("%dh%02d", hoursAndMinutes), worded("%d h %d min", hoursAndMinutes),
	}
	rateSpellings = []spelling{
		divided("€/min", 1), {"EUR per hour", func(n int64) any { return float64(60 * n) }}, divided("€/s", 60),
		worded("%d €/h", times(60)), worded("€%d per day", times(workDay)), worded("%d EUR/week", times(5*workDay)),
	}
	dateLayouts = []string{
		"2006-01-02 15:04", "2006-01-02T15:04:05", "02.01.2006 15:04", "1/2/2006 3:04 PM", "02/01/06 15:04", "Jan 2, 2006 3:04pm",
		"Monday 2 January 2006 15:04", "2-Jan-06 15:04", "200601021504",
	}
)

// sheet is a shop as a planner might write it.
type sheet struct {
	r       *rand.Rand
	titles  []string
	units   []string
	columns [][]any
	flags   []string
}

func (s *sheet) add(title string, how spelling, values []int64) {
	cells := make([]any, len(values))
	for j, value := range values {
		if cells[j] = ""; value >= 0 {
			cells[j] = how.cell(value)
		}
	}
	s.titles, s.units, s.columns = append(s.titles, title), append(s.units, how.unit), append(s.columns, cells)
}

func (s *sheet) momentSpelling() spelling {
	if s.r.IntN(3) == 0 {
		return oneOf(s.r, lengthSpellings...)
	}
	return spelling{"", func(n int64) any { return clockAt(problem.Time(n)) }}
}

func sheetOf(r *rand.Rand, shop *problem.Shop) *sheet {
	s := &sheet{r: r, flags: []string{"--start", oneOf(r, "2027-03-15", "2027-03-15 08:00", "15.03.2027 06:00"), "--hours", workHours}}
	each := func(value func(j int) int64) (values []int64) {
		for j := range shop.Jobs {
			values = append(values, value(j))
		}
		return values
	}
	lengthOn := func(m problem.Machine) []int64 { return each(func(j int) int64 { return int64(shop.Length(j, m)) }) }
	s.add(oneOf(r, "Job", "Order no.", "Part"), spelling{cell: func(j int64) any { return shop.Jobs[j].Name }}, each(func(j int) int64 { return int64(j) }))
	switch length := oneOf(r, append(lengthSpellings, worded("%d:%02d", hoursAndMinutes))...); {
	case shop.Terms[0].Lengths != nil:
		s.add("Duration Lathe", length, lengthOn(0))
		s.add("Duration Mill", oneOf(r, lengthSpellings...), lengthOn(1))
	case r.IntN(3) == 0:
		s.add("Qty", divided("", 1), each(func(int) int64 { return 5 }))
		s.add("Time per piece", length, each(func(j int) int64 { return int64(shop.Jobs[j].Length-5) / 5 }))
		s.add("Setup", oneOf(r, lengthSpellings...), each(func(int) int64 { return 5 }))
	default:
		s.add(oneOf(r, "Duration", "Run time", "Processing time", "Dauer"), length, lengthOn(0))
	}
	s.add(oneOf(r, "Early cost", "alpha", "Holding cost"), oneOf(r, rateSpellings...), each(func(j int) int64 { return int64(shop.Jobs[j].Alpha) }))
	s.add(oneOf(r, "Late cost", "beta", "Delay penalty"), oneOf(r, rateSpellings...), each(func(j int) int64 { return int64(shop.Jobs[j].Beta) }))
	dueTitle := oneOf(r, "Due", "Deadline", "Due date")
	if shop.DueOf(0).From != shop.DueOf(0).To {
		s.add("Due from", s.momentSpelling(), each(func(j int) int64 { return int64(shop.DueOf(j).From) }))
		dueTitle = "Due to"
	}
	s.add(dueTitle, s.momentSpelling(), each(func(j int) int64 { return int64(shop.DueOf(j).To) }))
	if shop.Release(0) > 0 {
		s.add(oneOf(r, "Release", "Available from"), s.momentSpelling(), each(func(j int) int64 { return int64(shop.Release(j)) }))
	}
	s.flags = append(s.flags, "--machines", strconv.Itoa(shop.Machines))
	for _, b := range shop.Breaks {
		s.flags = append(s.flags, "--break", oneOf(r, fmt.Sprintf("%d min..%d min", b.From, b.To), clockAt(b.From).Format(time.DateTime)+".."+clockAt(b.To).Format(time.DateTime)))
	}
	return s
}

// rows lays the sheet out with its columns in any order, and its units in the headings or in a row of their own.
func (s *sheet) rows(unitRow bool) [][]any {
	rows := make([][]any, 2+len(s.columns[0]))
	for _, column := range s.r.Perm(len(s.titles)) {
		title, unit := s.titles[column], s.units[column]
		if !unitRow && unit != "" {
			title, unit = title+fmt.Sprintf(oneOf(s.r, " (%s)", " [%s]"), unit), ""
		}
		for i, cell := range append([]any{title, unit}, s.columns[column]...) {
			rows[i] = append(rows[i], cell)
		}
	}
	return slices.DeleteFunc(rows, func(row []any) bool { return !slices.ContainsFunc(row, func(cell any) bool { return cell != "" }) })
}

func turned(rows [][]any) [][]any {
	columns := make([][]any, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			columns[i] = append(columns[i], cell)
		}
	}
	return columns
}

func (s *sheet) file(t *testing.T) string {
	layout := oneOf(s.r, dateLayouts...)
	s.flags = append(s.flags, "--dates", map[bool]string{true: "mdy", false: "dmy"}[strings.HasPrefix(layout, "1/")])
	if s.flags[1] == "15.03.2027 06:00" && strings.HasPrefix(layout, "1/") {
		s.flags[1] = "3/15/2027 6 AM"
	}
	title := []any{"Plan for week 11"}
	switch s.r.IntN(5) {
	case 0:
		return jsonOf(t, s.rows(false), layout)
	case 1:
		return workbookOf(t, append([][]any{title, {}}, s.rows(s.r.IntN(2) == 0)...))
	case 2:
		return textOf(turned(s.rows(false)), ',', layout)
	case 3:
		return textOf(append([][]any{title}, s.rows(true)...), ';', layout)
	}
	return textOf(s.rows(false), oneOf(s.r, ',', '\t', '|'), layout)
}

func textOf(rows [][]any, separator rune, layout string) string {
	var file strings.Builder
	w := csv.NewWriter(&file)
	w.Comma = separator
	for _, row := range rows {
		var record []string
		for _, cell := range row {
			text := fmt.Sprint(cell)
			if moment, ok := cell.(time.Time); ok {
				text = moment.Format(layout)
			} else if _, ok := cell.(float64); ok && separator == ';' {
				text = strings.Replace(text, ".", ",", 1)
			}
			record = append(record, text)
		}
		_ = w.Write(record) // a Builder takes all
	}
	w.Flush()
	return file.String()
}

func jsonOf(t *testing.T, rows [][]any, layout string) string {
	var jobs []map[string]any
	for _, row := range rows[1:] {
		job := map[string]any{}
		for i, cell := range row {
			if moment, ok := cell.(time.Time); ok {
				cell = moment.Format(layout)
			}
			job[rows[0][i].(string)] = cell
		}
		jobs = append(jobs, job)
	}
	file, err := json.Marshal(map[string]any{"jobs": jobs})
	if err != nil {
		t.Fatal(err)
	}
	return string(file)
}

func TestEverySpellingHasOneOptimum(t *testing.T) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 60
	properties := gopter.NewProperties(parameters)
	properties.Property("units, layouts and dates do not change the optimum", prop.ForAllNoShrink(func(seed uint64) string {
		r := rand.New(rand.NewPCG(seed, 0))
		shop := randomShop(r)
		want, err := verify.BruteForceShop(shop)
		if err != nil {
			return err.Error()
		}
		for range 8 {
			s := sheetOf(r, shop)
			file := s.file(t)
			if got, err := optimumOf(file, s.flags); err != nil || got.Cmp(big.NewRat(int64(want), 1)) != 0 {
				return fmt.Sprintf("got %v (%v), want %d, with %q from\n%s", got, err, want, s.flags, file[:min(len(file), 900)])
			}
		}
		return ""
	}, gen.UInt64()))
	properties.TestingRun(t)
}

func optimumOf(file string, flags []string) (*big.Rat, error) {
	shop, _, err := readShop(file, flags...)
	if question, ok := errors.AsType[*format.Question](err); ok && strings.Contains(err.Error(), "times from the start") { // as for 9h30
		flags = append(flags, question.Choices[1].Flags...)
		shop, _, err = readShop(file, flags...)
	}
	if err != nil && strings.Contains(err.Error(), "--decimal") { // as for a lone 1,125
		shop, _, err = readShop(file, append(flags, "--decimal", "comma")...)
	}
	if err != nil {
		return nil, err
	}
	cost, err := verify.BruteForceShop(&shop.Shop)
	timeSteps, weightSteps := shop.Units.Steps()
	return big.NewRat(int64(cost), timeSteps*weightSteps), err
}
