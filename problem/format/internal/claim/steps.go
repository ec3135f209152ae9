package claim

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/internal/lazyregexp"
	"github.com/cddsolve/cddsolve/problem/format/internal/message"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

// This file finds the orders of a table whose rows are steps.

// A nameClass is what a column of names speaks of. The first are the likeliest to name orders.
type nameClass int

const (
	ofOrders nameClass = iota
	ofJobs
	ofProducts
	ofOperations
)

func (r *resolver) classOf(column int) nameClass {
	switch {
	case r.speaks(column, vocab.Operation+vocab.Describing):
		return ofOperations
	case r.speaks(column, vocab.Product):
		return ofProducts
	case r.speaks(column, vocab.Order):
		return ofOrders
	}
	return ofJobs
}

// namings returns the jobs' own columns that hold names, by class.
func (r *resolver) namings() (columns []int) {
	for column, c := range r.claims[:r.Own] {
		first := r.evidence[column].filled > 0 && !slices.ContainsFunc(r.evidence[:column], func(e evidence) bool { return e.filled > 0 })
		unknown := c.Role == schema.None && (r.speaks(column, vocab.Order) && (&phrase{words: schema.Words(r.Table.Titles[column])}).only(vocab.Order+vocab.Identifier+vocab.Sale+"customer shop work production ") ||
			r.speaks(column, vocab.Operation) && r.evidence[column].wordy() || first && r.evidence[column].wordy() && !r.speaks(column, vocab.Remark) && r.firstOf(schema.Name) == schema.Absent)
		wordyStep := c.Role == schema.Step && !r.holdsSteps(column)
		if r.Layout[schema.Name] == column || !r.settled[column] && (c.Role == schema.Name || unknown || wordyStep) {
			columns = append(columns, column)
		}
	}
	slices.SortStableFunc(columns, func(a, b int) int {
		return cmp.Or(int(r.classOf(a)-r.classOf(b)), cmp.Compare(r.claims[a].Role, r.claims[b].Role)*-1, r.compare(a, b))
	})
	return columns
}

var stepForm = lazyregexp.New(`^\pL{0,5}[ .#-]*(\d{1,9}(?:\.\d{1,4})?)\.?$`)

// StepOf returns the number in a step such as 10, 0020 or Op 30.
func StepOf(text string) (float64, bool) {
	if whole, ok := number.Whole(text); ok {
		return float64(whole), true
	}
	if spelled, err := number.Parse(text, number.Point); err == nil && spelled.Value.Units >= 0 {
		return spelled.Value.Float(), true
	}
	parts := stepForm.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, false
	}
	step, err := strconv.ParseFloat(parts[1], 64)
	return step, err == nil
}

// holdsSteps tells 10 and Op 10 from names such as A10, unless the heading leaves no doubt.
func (r *resolver) holdsSteps(column int) bool {
	plain := r.claims[column].Role == schema.Step && r.claims[column].Fit == schema.Clear || r.Layout[schema.Step] == column
	return r.evidence[column].numeric() || r.allCells(column, func(text string) bool {
		_, ok := StepOf(text)
		return ok && (plain || among(strings.TrimRight(schema.Key(text), "0123456789"), vocab.Operation))
	})
}

// orderByCells returns a column of unknown meaning within whose repeated names the steps count up, or Absent.
func (r *resolver) orderByCells(step int) (int, Grouping) {
	for column, c := range r.claims[:r.Own] {
		if r.settled[column] || c.Role != schema.None || !r.evidence[column].wordy() || r.speaks(column, vocab.Remark+vocab.Harmless) || !r.repeats(column) {
			continue
		}
		if g := GroupingOf(r.allRows(), column, step); g.CountsUp && g.Repeats == 0 {
			return column, g
		}
	}
	return schema.Absent, Grouping{}
}

// Grouping is how one column behaves among the rows that share a key.
type Grouping struct {
	Varies   bool // within some key
	Repeats  int  // how many rows have the key and the value of an earlier one
	Keys     int
	Restarts bool // some value occurs under two keys
	CountsUp bool // under each key, the values are the first of one even sequence, such as 10, 20, 30
}

// GroupingOf looks at a column. An empty key is that of the row above.
func GroupingOf(rows []table.Row, key, column int) (g Grouping) {
	type pair struct{ key, value string }
	seen, keyOf, steps := map[pair]bool{}, map[string]string{}, map[string][]float64{}
	current, numbered := "", true
	for i := range rows {
		value := rows[i].Name(column)
		if value == "" {
			continue
		}
		if current = cmp.Or(rows[i].Name(key), current); seen[pair{current, value}] {
			g.Repeats++
			continue
		}
		step, ok := StepOf(value)
		_, known := keyOf[value]
		seen[pair{current, value}], keyOf[value], steps[current] = true, current, append(steps[current], step)
		g.Varies, g.Restarts, numbered = g.Varies || len(steps[current]) > 1, g.Restarts || known, numbered && ok
	}
	var longest []float64
	for _, each := range steps {
		if slices.Sort(each); len(each) > len(longest) {
			longest = each
		}
	}
	g.Keys = len(steps)
	g.CountsUp = numbered && g.Varies && g.Restarts && (longest[0] <= 1 || longest[1] == 2*longest[0])
	for i := 2; g.CountsUp && i < len(longest); i++ {
		g.CountsUp = longest[i]-longest[i-1] == longest[1]-longest[0]
	}
	for _, each := range steps {
		g.CountsUp = g.CountsUp && slices.Equal(each, longest[:len(each)])
	}
	return g
}

// repeats reports whether a value of the sample comes twice in a column, or is left to stand for the rows below it.
func (r *resolver) repeats(column int) bool {
	seen := map[string]bool{"": true}
	return slices.ContainsFunc(r.firsts(r.Rows), func(row table.Row) bool {
		known := seen[row.At(column).Text]
		seen[row.At(column).Text] = true
		return known
	})
}

// orderFor returns the column of names within which a column of steps varies and repeats least, or Absent.
func (r *resolver) orderFor(step int, names []int) (order int, g Grouping) {
	order = schema.Absent
	for _, column := range names {
		if column == step || r.classOf(column) == ofOperations && len(names) > 1 {
			continue
		}
		if each := GroupingOf(r.allRows(), column, step); each.Varies && (order == schema.Absent || each.Repeats < g.Repeats && r.classOf(column) < ofProducts) {
			order, g = column, each
		}
	}
	return order, g
}

func (r *resolver) varies(order, column int) bool {
	return column != schema.Absent && column != order && GroupingOf(r.firsts(r.allRows()), order, column).Varies
}

// firsts returns one row for each of the jobs' own, of which a join may have made several.
func (r *resolver) firsts(rows []table.Row) []table.Row {
	if r.Own == len(r.claims) {
		return rows
	}
	return slices.CompactFunc(slices.Clone(rows), func(a, b table.Row) bool { return a.Line == b.Line })
}

func (r *resolver) firstOf(role schema.Role) int {
	if columns := r.candidates(role); !r.Has(role) && len(columns) > 0 {
		return columns[0]
	}
	return r.Layout[role]
}

// chooseSteps finds the column of orders and that of their steps. Where rows may be steps and nothing numbers them, it asks.
func (r *resolver) chooseSteps() error {
	names := r.namings()
	if r.Has(schema.Choices) && !r.Has(schema.Name) {
		r.Layout[schema.Name] = r.Layout[schema.Choices]
	} else if len(names) > 0 && r.classOf(names[0]) == ofOrders && !r.Has(schema.Name) && (r.Routed || (r.Own < len(r.claims) || r.Changeovers) && !r.repeats(names[0])) {
		r.Layout[schema.Name] = names[0] // and not its product
		if r.Routed && r.repeats(names[0]) && r.Keys[0] != names[0] {
			r.Part = r.Keys[0]
		}
	}
	if r.Routed || r.Has(schema.Choices) {
		return nil
	}
	if r.Has(schema.Order) {
		names = slices.Insert(names, 0, r.Layout[schema.Order])
	}
	if err := r.findSteps(names); err != nil {
		return err
	}
	order := r.Layout[schema.Order]
	if order == schema.Absent && len(names) > 0 {
		return r.checkRepeatedNames(names)
	} else if order == schema.Absent {
		return nil
	}
	for _, column := range slices.Backward(names) {
		switch step := r.Layout[schema.Step]; {
		case column == step || !r.varies(order, column) && r.Noun == "column":
		case r.classOf(column) == ofProducts && step != schema.Absent && GroupingOf(r.allRows(), order, step).Repeats > 0,
			r.classOf(column) == ofProducts && step == schema.Absent:
			r.Part = column // an order may have several products, each with its own steps
		case column != order && !r.Has(schema.Operation) && r.classOf(column) != ofProducts:
			r.Set(schema.Operation, column)
		}
	}
	r.Layout[schema.Name] = order
	return nil
}

func isFirstStep(text string) bool {
	step, ok := StepOf(text)
	return ok && (step <= 1 || step == 5 || step == 10 || step == 100)
}

func (r *resolver) findSteps(names []int) error {
	orders := names
	if r.Has(schema.Order) {
		orders = names[:1]
	}
	steps := []int{r.Layout[schema.Step]}
	if !r.Has(schema.Step) {
		steps = r.candidates(schema.Step)
		for column, c := range r.claims[:r.Own] {
			spare := c.Role == schema.None && !c.priced && c.Unit == quantity.Unit{} && r.someCell(column, isFirstStep) && r.repeats(column)
			if !r.settled[column] && r.evidence[column].numeric() && (spare || c.Role == schema.Name && (r.classOf(column) == ofOperations || r.speaks(column, " no nr number index "))) {
				steps = append(steps, column)
			}
		}
	}
	for _, step := range steps {
		sure := r.Layout[schema.Step] == step || r.claims[step].Role == schema.Step && r.claims[step].Fit == schema.Clear
		if !r.holdsSteps(step) {
			continue
		}
		order, g := schema.Absent, Grouping{}
		if r.claims[step].Role == schema.Step || sure || slices.ContainsFunc(orders, r.repeats) {
			order, g = r.orderFor(step, orders)
		}
		if order == schema.Absent && !r.Has(schema.Order) && (r.claims[step].Role == schema.Step || r.firstOf(schema.Name) == schema.Absent) {
			order, g = r.orderByCells(step)
		}
		if sure && len(orders) > 0 && (r.Noun != "column" || r.Has(schema.Order) || order == schema.Absent && r.classOf(orders[0]) < ofProducts && r.repeats(orders[0])) {
			order = orders[0] // an object of JSON is seen alone
		}
		switch named := r.claims[step].Role == schema.Step || r.speaks(step, vocab.Operation); {
		case order == schema.Absent:
			continue
		case sure, named && (g.CountsUp || r.Has(schema.Order) || r.classOf(order) != ofProducts && (g.Restarts || g.Keys == 1 || g.Repeats > 0)):
		case !g.CountsUp || r.classOf(order) == ofProducts:
			continue
		case r.speaks(step, vocab.OrderLine) && slices.ContainsFunc(names, func(c int) bool { return r.classOf(c) == ofProducts && r.varies(order, c) }):
			continue // the lines of a customer's order
		case !r.Has(schema.Order) && (r.speaks(step, vocab.OrderLine+vocab.Loads) || !r.varies(order, r.firstOf(schema.Machine))):
			return r.ask(step, fmt.Sprintf("%s counts up within each %s", r.title(step), r.title(order)),
				r.option("those rows are steps, which run in that order", pick(schema.Step, step), pick(schema.Order, order)),
				r.option("they are jobs of their own", r.ignoring(step)...))
		}
		if !sure {
			r.note("took the %s %s as the steps of each %s", r.Noun, r.title(step), r.title(order))
		}
		r.Layout[schema.Order], r.Layout[schema.Step], r.settled[step] = order, step, true
		return nil
	}
	if r.Has(schema.Step) && len(orders) > 0 {
		r.Layout[schema.Order] = orders[0]
	}
	return nil
}

// checkRepeatedNames stops where the rows of one order name different machines or operations.
func (r *resolver) checkRepeatedNames(names []int) error {
	order, operation := names[0], names[len(names)-1]
	if r.Choice.Names(schema.Name) || r.firstOf(schema.InputPosition) != schema.Absent || r.firstOf(schema.Instance) != schema.Absent || !r.repeats(order) {
		return nil
	}
	name := cmp.Or(r.firstOf(schema.Name)+1, order+1) - 1
	operations := r.speaks(operation, vocab.Operation) && r.varies(order, operation)
	lines := slices.ContainsFunc(names[1:], func(column int) bool { return !operations && r.varies(order, column) })
	machines := r.classOf(order) < ofProducts && !lines && r.varies(order, r.firstOf(schema.Machine))
	linked := r.firstOf(schema.After) != schema.Absent && !r.repeats(name)
	if linked || !machines && (!operations || !GroupingOf(r.allRows(), order, operation).Restarts && !r.varies(order, r.firstOf(schema.Machine))) {
		return nil
	}
	choices := []message.Choice{r.option("they are its steps, in row order", pick(schema.Order, order))}
	if !operations {
		choices = append(choices, r.option("it runs on only one of their machines", pick(schema.Choices, order)))
	}
	return r.ask(order, "several rows have the same "+r.title(order), append(choices, r.option("they are jobs of their own", pick(schema.Name, name)))...)
}
