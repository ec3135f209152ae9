package factories

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// readHeader returns the claimed bound. The steps are checked against the factory whatever the first line here says: it
// only gives a clearer message.
func readHeader(f *problem.Factory, lines *frame.Reader, budget frame.Budget) (cost, error) {
	hash, shop := sha256.New(), f.Base()
	text := bufio.NewWriter(hash)
	if err := shops.Describe(text, shop, budget.Err); err != nil {
		return 0, err
	}
	describeRules(text, f)
	if err := text.Flush(); err != nil {
		return 0, err
	}
	err := lines.ExactLine("it was made for another factory", "factory", fmt.Sprint(len(shop.Jobs)), fmt.Sprint(shop.MachineCount()), fmt.Sprintf("%x", hash.Sum(nil)))
	if err != nil {
		return 0, err
	}
	return shops.ReadBound(lines)
}

// describeRules writes, sorted, a line for each rule that can bear on a plan.
func describeRules(text io.Writer, f *problem.Factory) {
	var lines []string
	add := func(words ...any) { lines = append(lines, fmt.Sprintln(words...)) }
	name := func(family problem.Family) string { return fmt.Sprintf("x%x", string(family)) }
	for _, p := range f.Pauses() {
		if p.From < p.To && p.To > 0 {
			add("pause", p.From, p.To, int(p.Machine)+1)
		}
	}
	for _, c := range f.Changeovers() {
		add("changeover", name(c.From), name(c.To), int(c.Machine)+1, c.Time, c.Cost)
	}
	changes := len(f.Changeovers()) > 0
	for m := 0; changes && m < f.Base().MachineCount(); m++ {
		add("mounted", m+1, name(f.Mounted(problem.Machine(m))))
	}
	move, switching := f.MoveCosts()
	for j := range f.Base().Jobs {
		if changes {
			add("family", j+1, name(f.Family(j)))
		}
		if deadline, has := f.Deadline(j); has {
			add("deadline", j+1, deadline)
		}
		if pin, has := f.Pin(j); has {
			add("pin", j+1, pin)
		}
		for k, before := range f.Predecessors(j) {
			add("after", j+1, k+1, before.Job+1, before.Wait)
		}
		if previous, has := f.Previous(j); has && (move > 0 || switching > 0) {
			add("previous", j+1, int(previous.Machine)+1, previous.Start, move, switching)
		}
	}
	slices.Sort(lines)
	for _, line := range lines {
		fmt.Fprint(text, line)
	}
}
