package fuzz

import (
	"fmt"
	"strings"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
)

// maxListed keeps the text of a disagreement short.
const maxListed = 20

// Disagreement is the error of CrossCheck when a method is wrong.
type Disagreement struct {
	Instance *problem.Instance // the smallest found on which it is
	Method   string
	Cause    string // what the method did, to follow its name in a sentence
}

func (d *Disagreement) Error() string {
	return (&ShopDisagreement{d.Instance.Shop(), d.Method, d.Cause}).Error()
}

// ShopDisagreement is the error of CrossCheckShops when a method is wrong.
type ShopDisagreement struct {
	Shop   *problem.Shop // the smallest found on which it is
	Method string
	Cause  string // what the method did, to follow its name in a sentence
}

func (d *ShopDisagreement) Error() string {
	return fmt.Sprintf("%s %s, with %s", d.Method, d.Cause, Describe(d.Shop))
}

// FactoryDisagreement is the error of CrossCheckFactories when a method is wrong.
type FactoryDisagreement struct {
	Factory *problem.Factory // the smallest found on which it is; it may have lost all its rules
	Method  string
	Cause   string // what the method did, to follow its name in a sentence
}

func (d *FactoryDisagreement) Error() string {
	return fmt.Sprintf("%s %s, with %s", d.Method, d.Cause, DescribeFactory(d.Factory))
}

// Describe words a small shop in full, for the message of a test. Of a large one it gives the size.
func Describe(shop *problem.Shop) string { return DescribeFactory(problem.NewFactory(shop)) }

// DescribeFactory is Describe for a factory.
func DescribeFactory(factory *problem.Factory) string {
	var text strings.Builder
	s := sketch.Of(factory)
	shop := s.Shop
	if shop.MachineCount() > 1 {
		fmt.Fprintf(&text, "%d machines, ", shop.Machines)
	}
	stopText := func(b problem.Break) string { return fmt.Sprintf("%d..%d%s", b.From, b.To, machineText(b.Machine)) }
	list(&text, "break", s.Breaks, stopText)
	list(&text, "pause", s.Pauses, stopText)
	list(&text, "changeover", s.Changeovers, func(c problem.Changeover) string {
		return fmt.Sprintf("%s→%s%s taking %d and costing %d", familyText(c.From), familyText(c.To), machineText(c.Machine), c.Time, c.Cost)
	})
	for m, family := range s.Mounted[:min(len(s.Mounted), maxListed)] {
		if family != problem.AnyFamily {
			fmt.Fprintf(&text, "%q mounted@%d, ", family, m+1)
		}
	}
	if factory.Rules().Has(problem.PreviousPlan) {
		fmt.Fprintf(&text, "moves at %d and switches at %d, ", s.MoveCost, s.SwitchCost)
	}
	fmt.Fprintf(&text, "the due date %s and", dueText(shop.Due))
	if len(shop.Jobs) > maxListed {
		return fmt.Sprintf("%s %d jobs", &text, len(shop.Jobs))
	}
	text.WriteString(" the jobs (p, α, β) =")
	for j := range shop.Jobs {
		fmt.Fprintf(&text, " (%s%s)", jobText(shop, j), rulesText(s.Rules[j]))
	}
	return text.String()
}

func list[T any](text *strings.Builder, noun string, items []T, word func(T) string) {
	if len(items) > maxListed {
		fmt.Fprintf(text, "%d %ss, ", len(items), noun)
		return
	}
	for _, item := range items {
		fmt.Fprintf(text, "a %s %s, ", noun, word(item))
	}
}

func machineText(m problem.Machine) string {
	if m == problem.AllMachines {
		return ""
	}
	return fmt.Sprint("@", m+1)
}

func familyText(family problem.Family) string {
	if family == problem.AnyFamily {
		return "any"
	}
	return fmt.Sprintf("%q", family)
}

func rulesText(rules sketch.JobRules) (text string) {
	if rules.Family != "" {
		text += ", family " + familyText(rules.Family)
	}
	for _, before := range rules.After {
		text += fmt.Sprintf(", %d after job %d", before.Wait, before.Job+1)
	}
	if rules.Deadline != nil {
		text += fmt.Sprint(", deadline ", *rules.Deadline)
	}
	if rules.Pin != nil {
		text += fmt.Sprint(", pinned at ", *rules.Pin)
	}
	if rules.Previous != nil {
		text += fmt.Sprint(", previously ", rules.Previous.Start, machineText(rules.Previous.Machine))
	}
	return text
}

func dueText(due problem.Window) string {
	if due.From == due.To {
		return fmt.Sprint(due.From)
	}
	return fmt.Sprintf("%d..%d", due.From, due.To)
}

func jobText(shop *problem.Shop, j int) string {
	job, terms := shop.Jobs[j], problem.Terms{}
	if len(shop.Terms) > 0 {
		terms = shop.Terms[j]
	}
	length := fmt.Sprint(job.Length)
	if len(terms.Lengths) > 0 {
		length = strings.ReplaceAll(fmt.Sprint(terms.Lengths), fmt.Sprint(problem.Barred), "barred")
	}
	text := fmt.Sprintf("%s, %d, %d", length, job.Alpha, job.Beta)
	if terms.Due != nil {
		text += ", due " + dueText(*terms.Due)
	}
	if terms.Release != 0 {
		text += fmt.Sprint(", release ", terms.Release)
	}
	return text
}
