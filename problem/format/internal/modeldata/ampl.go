package modeldata

import (
	"slices"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
)

// A parameter of AMPL gives each job a value by the job's index, in any order.
type parameter struct {
	name     token
	values   map[string]token
	fallback *token
}

type amplData struct {
	singles    []datum
	jobs       []token // their indices, in order of appearance
	known      map[string]bool
	parameters []*parameter
}

func readAMPL(s *scanner) ([]datum, error) {
	a := &amplData{known: map[string]bool{}}
	for {
		tokens, err := s.statement()
		switch {
		case err != nil:
			return nil, err
		case len(tokens) == 0:
			return a.columns()
		case len(tokens) == 1 && among(tokens[0].text, " data end "):
			continue
		}
		at := slices.IndexFunc(tokens, func(t token) bool { return t.is(":=") })
		if at < 2 || !among(tokens[0].text, " param set ") {
			return nil, source.Errorf(tokens[0].line, "this is part of a model; give only the data, as in param p := 1 6 2 3;")
		}
		if err := a.read(tokens[0], tokens[1:at], tokens[at+1:]); err != nil {
			return nil, err
		}
	}
}

// read takes one statement, whose head and body stand before and after the :=.
func (a *amplData) read(keyword token, head, body []token) error {
	name := head[0]
	var fallback *token
	if len(head) >= 3 && head[1].is("default") {
		fallback, head = &head[2], slices.Concat(head[:1], head[3:])
	}
	if name.is(":") { // a table, as in "param: JOBS: p alpha beta"
		if head = head[1:]; len(head) > 2 && head[1].is(":") {
			head = head[2:]
		}
	} else if len(head) > 1 {
		return unclear(name, name.text)
	}
	body = slices.DeleteFunc(body, func(t token) bool { return t.is("[") || t.is("]") })
	switch {
	case len(head) == 0 || !areValues(head) || !areValues(body):
		return unclear(name, name.text)
	case keyword.is("set") && machineCount.MatchString(name.text):
		name.text = "machines"
		a.singles = append(a.singles, datum{name, body, true})
	case keyword.is("set") && (jobSet.MatchString(name.text) || among(name.text, " N I ")):
		for _, job := range body {
			a.addJob(job)
		}
	case keyword.is("set"):
		return unclear(name, name.text)
	case len(body) == 1 && !name.is(":"):
		a.singles = append(a.singles, datum{name, body, false})
	case len(body)%(len(head)+1) != 0:
		return unclear(name, head[0].text)
	default:
		return a.readTable(head, body, fallback)
	}
	return nil
}

func (a *amplData) addJob(index token) {
	if !a.known[index.text] {
		a.known[index.text], a.jobs = true, append(a.jobs, index)
	}
}

func (a *amplData) readTable(names, cells []token, fallback *token) error {
	for column, name := range names {
		p := &parameter{name, map[string]token{}, fallback}
		for row := range slices.Chunk(cells, len(names)+1) {
			if _, twice := p.values[row[0].text]; twice { // as in a matrix that is given entry by entry
				return unclear(row[0], name.text)
			}
			p.values[row[0].text] = row[column+1]
			a.addJob(row[0])
		}
		a.parameters = append(a.parameters, p)
	}
	return nil
}

// columns lists every parameter in the order of the jobs.
func (a *amplData) columns() ([]datum, error) {
	const mostCells = 16 << 20
	if len(a.jobs)*len(a.parameters) > mostCells {
		return nil, source.Errorf(0, "there are too many values; save the jobs as a table")
	}
	data := a.singles
	for _, p := range a.parameters {
		column := datum{name: p.name, isList: true}
		for _, job := range a.jobs {
			value, given := p.values[job.text]
			if !given || value.is(".") {
				if p.fallback == nil {
					return nil, source.Errorf(p.name.line, "%.40q has no value for the job %.40q", p.name.text, job.text)
				}
				value = *p.fallback
			}
			column.values = append(column.values, value)
		}
		data = append(data, column)
	}
	return append(data, datum{token{text: "name"}, a.jobs, true}), nil
}
