package solver

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cddsolve/cddsolve/problem"
)

// Certificate is a proof that no schedule costs less than a result's bound, or that there is none. Package
// verify/certificate checks it.
type Certificate struct {
	statement *statement // a pointer, so that the type stays comparable
}

type statement struct{ write func(io.Writer) error }

// Write streams the certificate as text. The problem must not have changed since the solve.
func (c *Certificate) Write(w io.Writer) error {
	if c == nil || c.statement == nil {
		return errors.New("there is no certificate: solve with Options.Certify")
	}
	return c.statement.write(w)
}

// The beginnings of a certificate of version 2 and of version 3.
const shopFormat, factoryFormat = "2\nshop", "3\nfactory"

// newCertificate takes the original problem. A shop's bound includes the cost of the jobs that the reduction dropped, and
// steps is nil if no method proved more than that.
func newCertificate(format string, f *problem.Factory, bound problem.Cost, steps io.WriterTo) *Certificate {
	return &Certificate{&statement{func(w io.Writer) error {
		out, digest := bufio.NewWriter(w), sha256.New()
		describeShop(digest, f.Base())
		describeRules(digest, f)
		fmt.Fprintf(out, "cddsolve-certificate %s %d %d %x\nbound %d\n", format, len(f.Base().Jobs), f.Base().MachineCount(), digest.Sum(nil), bound)
		if steps != nil {
			if _, err := steps.WriteTo(out); err != nil {
				return err
			}
		}
		fmt.Fprintln(out, "end")
		return out.Flush()
	}}}
}

// shopSteps are the proof for a shop, or nil, within a certificate of version 3.
type shopSteps struct{ steps io.WriterTo }

func (s shopSteps) WriteTo(w io.Writer) (int64, error) {
	written, err := io.WriteString(w, "shop\n")
	if err != nil || s.steps == nil {
		return int64(written), err
	}
	more, err := s.steps.WriteTo(w)
	return int64(written) + more, err
}

// describeShop covers all that a plan's feasibility and cost depend on, as docs/theory/shop-certificates.md specifies.
func describeShop(digest hash.Hash, shop *problem.Shop) {
	var line []byte
	put := func(word string, numbers ...int64) {
		line = append(line[:0], word...)
		for _, x := range numbers {
			line = strconv.AppendInt(append(line, ' '), x, 10)
		}
		line = append(line, '\n')
		digest.Write(line)
	}
	put("machines", int64(shop.MachineCount()))
	var numbers []int64
	for j, job := range shop.Jobs {
		due := shop.DueOf(j)
		numbers = append(numbers[:0], int64(job.Alpha), int64(job.Beta), int64(due.From), int64(due.To), int64(shop.Release(j)))
		machines := 1
		if len(shop.Terms) > 0 && len(shop.Terms[j].Lengths) > 0 && slices.Min(shop.Terms[j].Lengths) < slices.Max(shop.Terms[j].Lengths) {
			machines = shop.MachineCount()
		}
		for m := range problem.Machine(machines) {
			numbers = append(numbers, int64(shop.Length(j, m)))
		}
		put("job", numbers...)
	}
	breaks := make([][]int64, len(shop.Breaks))
	for i, b := range shop.Breaks {
		breaks[i] = []int64{int64(b.From), int64(b.To), int64(b.Machine) + 1}
	}
	slices.SortFunc(breaks, slices.Compare)
	for _, b := range breaks {
		put("break", b...)
	}
}

// describeRules does the same for a factory's rules, as docs/theory/factory-certificates.md specifies.
func describeRules(digest hash.Hash, f *problem.Factory) {
	var lines []string
	put := func(format string, values ...any) { lines = append(lines, fmt.Sprintf(format+"\n", values...)) }
	for _, pause := range f.Pauses() {
		if max(pause.From, 0) < pause.To {
			put("pause %d %d %d", pause.From, pause.To, pause.Machine+1)
		}
	}
	if f.Rules().Has(problem.Changeovers) {
		for _, entry := range f.Changeovers() {
			put("changeover x%x x%x %d %d %d", entry.From, entry.To, entry.Machine+1, entry.Time, entry.Cost)
		}
		for m := range problem.Machine(f.Base().MachineCount()) {
			put("mounted %d x%x", m+1, f.Mounted(m))
		}
		for j := range f.Base().Jobs {
			put("family %d x%x", j+1, f.Family(j))
		}
	}
	move, switching := f.MoveCosts()
	for j := range f.Base().Jobs {
		for i, predecessor := range f.Predecessors(j) {
			put("after %d %d %d %d", j+1, i+1, predecessor.Job+1, predecessor.Wait)
		}
		if end, due := f.Deadline(j); due {
			put("deadline %d %d", j+1, end)
		}
		if start, pinned := f.Pin(j); pinned {
			put("pin %d %d", j+1, start)
		}
		if was, placed := f.Previous(j); placed && (move != 0 || switching != 0) {
			put("previous %d %d %d %d %d", j+1, was.Machine+1, was.Start, move, switching)
		}
	}
	slices.Sort(lines)
	digest.Write([]byte(strings.Join(lines, "")))
}
