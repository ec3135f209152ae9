package modelfile

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
)

// HeadBytes is how much of a file IsSolution needs.
const HeadBytes = 1024

// Solution is what a solver wrote about a model.
type Solution struct {
	Solver              string
	Optimal, Infeasible bool     // as the solver claims
	HasPoint            bool     // it claims that the values are a feasible point
	Objective           *float64 // nil if not stated
	Rows, Columns       int      // of the model; 0 if not stated
	Values              []Value  // a column that is not listed is 0
}

// Value is that of one column, which has a name or else a number from 1.
type Value struct {
	Name   string
	Number int
	Value  float64
	Line   int
}

// dialect is one form of solution file. Its patterns are held against each line, without its outer spaces.
type dialect struct {
	solver string
	head   lazyregexp.Regexp // of the file
	// fact finds what is said of the whole, in groups named status, objective, rows and columns.
	fact lazyregexp.Regexp
	// The values stand between the lines that match from and to. value finds the column and then its value.
	from, to, value lazyregexp.Regexp
	// These are matched against the status, in lower case.
	optimal, infeasible, pointless lazyregexp.Regexp
}

var (
	pattern = lazyregexp.New
	never   = pattern(`\A\z.`)

	glpkFact                      = pattern(`^(?:c )?(?:Status: +(?P<status>.+)|Objective: .*= (?P<objective>\S+)|Rows: +(?P<rows>\d+)|Columns: +(?P<columns>\d+))`)
	glpkOptimal, glpkInfeasible   = pattern(`^(integer )?optimal`), pattern(`^integer empty|^infeasible \(final`)
	glpkPointless                 = pattern(`undefined|infeasible|unbounded`)
	saysOptimal, saysInfeasible   = pattern(`^optimal`), pattern(`^(integer )?infeasible`)
	cplexHead, highsStatusHeading = pattern(`\A(?:<\?[^>]*>\s*)*<CPLEXSolution`), "Model status"
)

var dialects = []dialect{
	{
		solver: "glpsol", head: pattern(`\AProblem:.*\nRows: `), fact: glpkFact,
		from: pattern(`^No\. Column name`), to: pattern(`conditions:$|^End of output`), value: pattern(`^\d+ +(\S+) +(?:[*B] +|N[LUFS] +)?(\S+)`),
		optimal: glpkOptimal, infeasible: glpkInfeasible, pointless: glpkPointless,
	},
	{
		solver: "glpsol", head: pattern(`\Ac Problem:.*\nc Rows: `), fact: glpkFact,
		from: pattern(`^s (mip|bas) `), to: pattern(`^e o f`), value: pattern(`^i |^j (\d+) (?:[a-z] )?(\S+)`),
		optimal: glpkOptimal, infeasible: glpkInfeasible, pointless: glpkPointless,
	},
	{
		solver: "HiGHS", head: pattern(`\AModel status\r?\n`), fact: pattern(`^Model status (?P<status>.+)|^Objective (?P<objective>\S+)|^# Columns (?P<columns>\d+)`),
		from: pattern(`^Feasible$`), to: pattern(`^# (Rows|Dual|Basis)`), value: pattern(`^([^#\s]\S*) (\S+)`),
		optimal: saysOptimal, infeasible: saysInfeasible, pointless: never,
	},
	{
		solver: "CBC", head: pattern(`\A[A-Z].* - objective value +\S+\r?\n`), fact: pattern(`^(?P<status>.+) - objective value +(?P<objective>\S+)`),
		from: pattern(` - objective value `), to: never, value: pattern(`^(?:\*\* +)?\d+ +(\S+) +(\S+) +\S+$`),
		optimal: saysOptimal, infeasible: saysInfeasible, pointless: pattern(`no integer solution|unbounded|unknown`),
	},
	{
		solver: "SCIP", head: pattern(`\Asolution status: |\Aobjective value: .*\n.*\(obj:`), fact: pattern(`^solution status: (?P<status>.+)|^objective value: +(?P<objective>\S+)`),
		from: pattern(`^objective value:`), to: never, value: pattern(`^(\S+) +(\S+)\s+\(obj:`),
		optimal: saysOptimal, infeasible: saysInfeasible, pointless: never,
	},
	{
		solver: "Gurobi", head: pattern(`\A(?:# Solution for model .*\n)?# Objective value = \S+\r?\n(?:[a-z]+(?:_\d+)+|one|zero) \S+\r?\n`), fact: pattern(`^# Objective value = (?P<objective>\S+)`),
		from: pattern(`^# Objective value`), to: never, value: pattern(`^#|^(\S+) (\S+)$`),
		optimal: never, infeasible: never, pointless: never,
	},
}

// IsSolution reports whether a file that begins so is a solver's solution.
func IsSolution(head []byte) bool {
	return cplexHead.MatchString(string(head)) || dialectOf(head) != nil
}

func dialectOf(head []byte) *dialect {
	if i := slices.IndexFunc(dialects, func(d dialect) bool { return d.head.MatchString(string(head)) }); i >= 0 {
		return &dialects[i]
	}
	return nil
}

// ReadSolution reads a file that IsSolution accepts.
func ReadSolution(input io.Reader) (*Solution, error) {
	buffered := bufio.NewReader(input)
	head, _ := buffered.Peek(HeadBytes) // an error comes up again when the rest is read
	if cplexHead.MatchString(string(head)) {
		return readCPLEX(buffered)
	}
	if d := dialectOf(head); d != nil {
		return d.read(bufio.NewScanner(buffered))
	}
	return nil, errors.New("it is no solution of glpsol, HiGHS, CBC, SCIP, Gurobi or CPLEX")
}

func (d *dialect) read(lines *bufio.Scanner) (*Solution, error) {
	s, status, line := &Solution{Solver: d.solver}, "", 0
	next := func() bool { line++; return lines.Scan() }
	for next() {
		text := strings.TrimSpace(lines.Text())
		// These two go on in the next line: a heading, and a name that is too long for its place in a table.
		if fields := strings.Fields(text); (text == highsStatusHeading || s.HasPoint && len(fields) == 2 && isNumbered(fields[0])) && next() {
			text += " " + strings.TrimSpace(lines.Text())
		}
		if d.to.MatchString(text) {
			break
		}
		isFact, err := s.takeFacts(d.fact, text, &status)
		switch {
		case err != nil:
		case !s.HasPoint:
			s.HasPoint = d.from.MatchString(text)
		case !isFact && strings.Trim(text, "- ") != "" && !strings.HasPrefix(text, "# Columns -"):
			err = s.takeValue(d.value.FindStringSubmatch(text), line)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("line %d: %w", line, err)
	}
	s.Optimal, s.Infeasible = d.optimal.MatchString(status), d.infeasible.MatchString(status)
	switch s.HasPoint = s.HasPoint && !s.Infeasible && !d.pointless.MatchString(status); {
	case s.HasPoint && len(s.Values) < s.Columns:
		return nil, fmt.Errorf("the file is cut short: it lists %d of its %d columns", len(s.Values), s.Columns)
	case s.Optimal && !s.HasPoint:
		return nil, errors.New("the file is cut short: its status is optimal, but it lists no columns")
	}
	return s, nil
}

func isNumbered(column string) bool { return '0' <= column[0] && column[0] <= '9' }

func (s *Solution) takeFacts(fact lazyregexp.Regexp, text string, status *string) (found bool, err error) {
	for i, group := range fact.FindStringSubmatch(text) {
		if found = true; group == "" {
			continue
		}
		switch fact().SubexpNames()[i] {
		case "status":
			*status = strings.ToLower(group)
		case "objective":
			s.Objective = new(float64)
			*s.Objective, err = finite(group)
		case "rows":
			s.Rows, err = strconv.Atoi(group)
		case "columns":
			s.Columns, err = strconv.Atoi(group)
		}
	}
	return found, err
}

// takeValue takes a match of dialect.value, which has no column if the line is to be skipped.
func (s *Solution) takeValue(match []string, line int) (err error) {
	if match == nil {
		return fmt.Errorf("expected a column and its value, as %s writes them", s.Solver)
	}
	v := Value{Name: match[1], Line: line}
	if v.Name == "" {
		return nil
	}
	if number, err := strconv.Atoi(v.Name); err == nil {
		v.Name, v.Number = "", number
	}
	v.Value, err = finite(match[2])
	s.Values = append(s.Values, v)
	return err
}

func finite(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return value, nil
}

// readCPLEX reads the first solution of a file, which in a pool is the best.
func readCPLEX(input io.Reader) (*Solution, error) {
	s, decoder := &Solution{Solver: "CPLEX", HasPoint: true}, xml.NewDecoder(input)
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch element := token.(type) {
		case xml.EndElement:
			if element.Name.Local == "CPLEXSolution" {
				return s, nil
			}
		case xml.StartElement:
			err = s.takeElement(element, line)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (s *Solution) takeElement(element xml.StartElement, line int) (err error) {
	attributes := map[string]string{}
	for _, a := range element.Attr {
		attributes[a.Name.Local] = a.Value
	}
	switch element.Name.Local {
	case "variable":
		return s.takeValue([]string{"", attributes["name"], attributes["value"]}, line)
	case "header":
		s.Optimal = strings.Contains(attributes["solutionStatusString"], "optimal")
		if text, stated := attributes["objectiveValue"]; stated {
			s.Objective = new(float64)
			*s.Objective, err = finite(text)
		}
	}
	return err
}

// Point returns the value of each of the file's columns in a solution of it.
func (f *File) Point(s *Solution) ([]float64, error) {
	// Some solvers count the objective as a row.
	if s.Columns != 0 && s.Columns != len(f.columns) || s.Rows != 0 && s.Rows != len(f.rows) && s.Rows != len(f.rows)+1 {
		return nil, fmt.Errorf("its size is not that of the %d rows and %d columns", len(f.rows), len(f.columns))
	}
	point, numbers, isRow := make([]float64, len(f.columns)), map[string]int{}, map[string]bool{}
	for j, c := range f.columns {
		numbers[c.name] = j + 1
	}
	for _, r := range f.rows {
		isRow[r.name] = true // CBC can list them too
	}
	for _, v := range s.Values {
		switch number := cmp.Or(v.Number, numbers[v.Name]); {
		case 1 <= number && number <= len(point):
			point[number-1] = v.Value
		case !isRow[v.Name]:
			return nil, fmt.Errorf("line %d: there is no column %.40q", v.Line, cmp.Or(v.Name, strconv.Itoa(v.Number)))
		}
	}
	return point, nil
}
