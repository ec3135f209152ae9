package fuzz

import (
	"fmt"
	"strings"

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

// Describe words a small shop in full, for the message of a test. Of a large one it gives the size.
func Describe(shop *problem.Shop) string {
	var text strings.Builder
	if shop.MachineCount() > 1 {
		fmt.Fprintf(&text, "%d machines, ", shop.Machines)
	}
	if len(shop.Breaks) > maxListed {
		fmt.Fprintf(&text, "%d breaks, ", len(shop.Breaks))
	} else {
		for _, b := range shop.Breaks {
			if fmt.Fprintf(&text, "a break %d..%d", b.From, b.To); b.Machine != problem.AllMachines {
				fmt.Fprintf(&text, "@%d", b.Machine+1)
			}
			text.WriteString(", ")
		}
	}
	fmt.Fprintf(&text, "the due date %s and", dueText(shop.Due))
	if len(shop.Jobs) > maxListed {
		return fmt.Sprintf("%s %d jobs", &text, len(shop.Jobs))
	}
	text.WriteString(" the jobs (p, α, β) =")
	for j := range shop.Jobs {
		fmt.Fprintf(&text, " (%s)", jobText(shop, j))
	}
	return text.String()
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
