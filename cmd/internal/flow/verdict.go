package flow

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify"
)

// Verdict is what Verify found out about one schedule.
type Verdict struct {
	Task
	solution  *format.Solution // nil if the file lacks one
	placed    *format.FactoryPlacement
	checker   *verify.FactoryChecker
	feasible  bool
	cost      problem.Cost // if feasible
	faults    []string
	best      *solver.Result  // under --compare
	certified *format.Decimal // the bound that a certificate proves

	// planless is the status of a result that claims no plan, and overrun is that of its nearest schedule.
	planless format.Status
	overrun  problem.Time

	oneOfSeveral, certifying, certifiedNoPlan bool
}

// Faulty reports whether the schedule, a claim about it or its certificate fails.
func (v Verdict) Faulty() bool { return len(v.faults) > 0 }

// Planless reports whether the result claims no plan, and has no fault.
func (v Verdict) Planless() bool { return v.planless != "" && !v.Faulty() }

// WriteJSON writes the verdict as one line.
func (v Verdict) WriteJSON(w io.Writer) error { return json.NewEncoder(w).Encode(v.record()) }

// WriteText writes the verdict for a person.
func (v Verdict) WriteText(w io.Writer) error {
	var text strings.Builder
	if v.oneOfSeveral {
		text.WriteString(termtext.Safe(v.Title()+v.labels()) + ": ")
	}
	switch {
	case v.planless != "" && v.Faulty():
		fmt.Fprintf(&text, "No plan: the status is %s, and the result has faults:\n", v.planless)
	case v.planless != "" && v.overrun == 0:
		fmt.Fprintf(&text, "No plan: the status is %s.\n", v.planless)
	case v.planless != "":
		fmt.Fprintf(&text, "No plan: the status is %s. The nearest schedule misses %s by %s, and keeps every other rule.\n",
			v.planless, v.Limits(), v.Span(v.overrun))
	case !v.feasible:
		text.WriteString("Not feasible:\n")
	case len(v.faults) > 0:
		fmt.Fprintf(&text, "Feasible, with cost %v, but a claim about it fails:\n", v.Money(v.cost))
	default:
		fmt.Fprintf(&text, "Feasible, with cost %v.\n", v.price(v.cost))
	}
	for _, fault := range v.faults {
		fmt.Fprintf(&text, "  - %s\n", termtext.Safe(fault))
	}
	if (v.certified != nil || v.certifiedNoPlan) && len(v.faults) == 0 {
		text.WriteString(v.certification() + "\n")
	}
	if v.best != nil {
		text.WriteString(v.comparison() + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// labels returns what the schedule's own file calls it, in brackets.
func (v Verdict) labels() string {
	if v.solution == nil {
		return ""
	}
	var labels []string
	if v.solution.DueFactor != nil {
		labels = append(labels, "h = "+v.solution.DueFactor.String())
	}
	for heading, text := range v.solution.Labels() {
		labels = append(labels, heading+" = "+text)
	}
	if labels == nil {
		return ""
	}
	return " (" + strings.Join(labels, ", ") + ")"
}

// price keeps all the costs that a verdict names apart. A certified bound has every digit, so the costs beside it do too.
func (v Verdict) price(cost problem.Cost) string {
	switch {
	case v.certified != nil && !v.certifiedOptimal():
		return v.Money(cost)
	case v.best != nil:
		return v.Price(cost, v.cost, v.best.Objective, v.best.Bound)
	}
	return v.Price(cost)
}

func (v Verdict) comparison() string {
	cost, best, bound := v.price, v.best.Objective, v.best.Bound
	switch {
	case v.planless != "" && bound == problem.CostLimit:
		return "It is proved that there is none."
	case v.planless != "" && best == problem.CostLimit:
		return fmt.Sprintf("A search found none either (%s).", StopCause(v.best.StopReason))
	case v.planless != "":
		return fmt.Sprintf("A search found a plan of cost %v.", cost(best))
	case bound == v.cost:
		return "It is optimal."
	case bound < best:
		return fmt.Sprintf("The optimum lies between %v and %v (%s), so this schedule costs %v to %v more.",
			cost(bound), cost(best), StopCause(v.best.StopReason), cost(v.cost-best), cost(v.cost-bound))
	case best == 0:
		return fmt.Sprintf("The optimum is 0, so this schedule costs %v more.", cost(v.cost))
	}
	return fmt.Sprintf("The optimum is %v, so this schedule costs %v more (%s).",
		cost(best), cost(v.cost-best), termtext.Percent(float64(v.cost-best)/float64(best)))
}

// verdictRecord is a verdict as JSON.
type verdictRecord struct {
	Instance   int               `json:"instance,omitempty"`
	DueDate    *format.Decimal   `json:"due_date,omitempty"`
	DueWindow  []format.Decimal  `json:"due_window,omitempty"`
	DueFactor  *format.Decimal   `json:"due_factor,omitempty"`
	Labels     map[string]string `json:"labels,omitempty"`
	Feasible   bool              `json:"feasible"`
	Status     format.Status     `json:"status,omitempty"` // if the result claims no plan
	Overrun    *format.Decimal   `json:"overrun,omitempty"`
	Objective  *format.Decimal   `json:"objective,omitempty"`
	Optimal    *bool             `json:"optimal,omitempty"`
	Infeasible *bool             `json:"infeasible,omitempty"` // as the certificate proves
	Optimum    *format.Decimal   `json:"optimum,omitempty"`
	Excess     *format.Decimal   `json:"excess,omitempty"`
	BestFound  *format.Decimal   `json:"best_found,omitempty"`
	Bound      *format.Decimal   `json:"bound,omitempty"`
	Faults     []string          `json:"faults,omitempty"`
}

func (v Verdict) record() verdictRecord {
	cost := func(c problem.Cost) *format.Decimal { return new(v.Units.Cost(c)) }
	record := verdictRecord{Feasible: v.feasible}
	if v.oneOfSeveral {
		record.Instance = v.Source.Number
		if window, common := v.CommonDue(); common && window.From == window.To {
			record.DueDate = new(v.Units.Time(window.To))
		} else if common {
			record.DueWindow = []format.Decimal{v.Units.Time(window.From), v.Units.Time(window.To)}
		}
		if v.solution != nil {
			record.DueFactor, record.Labels = v.solution.DueFactor, maps.Collect(v.solution.Labels())
		}
	}
	if v.feasible {
		record.Objective = cost(v.cost)
	}
	if record.Status = v.planless; v.overrun > 0 {
		record.Overrun = new(v.Units.Time(v.overrun))
	}
	switch {
	case v.best == nil || v.best.Objective == problem.CostLimit:
	case v.feasible && v.best.Bound == v.best.Objective:
		record.Optimum, record.Excess = cost(v.best.Objective), cost(v.cost-v.best.Objective)
	default:
		record.BestFound, record.Bound = cost(v.best.Objective), cost(v.best.Bound)
	}
	if v.certifying {
		record.Optimal, record.Bound = new(v.certifiedOptimal()), cmp.Or(v.certified, record.Bound)
	}
	if v.certifying && v.planless != "" {
		record.Infeasible = new(v.certifiedNoPlan)
	}
	for _, fault := range v.faults {
		record.Faults = append(record.Faults, termtext.Safe(fault))
	}
	return record
}
