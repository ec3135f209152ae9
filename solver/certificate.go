package solver

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/problem"
)

// Certificate is a proof that no schedule costs less than a result's bound. Package verify/certificate checks it.
type Certificate struct {
	statement *statement // a pointer, so that the type stays comparable
}

type statement struct{ write func(io.Writer) error }

// Write streams the certificate as text. The instance or shop must not have changed since the solve.
func (c *Certificate) Write(w io.Writer) error {
	if c == nil || c.statement == nil {
		return errors.New("there is no certificate: solve with Options.Certify")
	}
	return c.statement.write(w)
}

// writeShopCertificate writes version 2 for the original shop. The bound includes the cost of the jobs that the
// reduction dropped, and steps is nil if no method proved more than that.
func writeShopCertificate(w io.Writer, shop *problem.Shop, bound problem.Cost, steps io.WriterTo) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "cddsolve-certificate 2\nshop %d %d %x\nbound %d\n", len(shop.Jobs), shop.MachineCount(), shopDigest(shop), bound)
	if steps != nil {
		if _, err := steps.WriteTo(out); err != nil {
			return err
		}
	}
	fmt.Fprintln(out, "end")
	return out.Flush()
}

// shopDigest covers all that a plan's feasibility and cost depend on, as docs/theory/shop-certificates.md specifies.
func shopDigest(shop *problem.Shop) []byte {
	digest := sha256.New()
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
	return digest.Sum(nil)
}
