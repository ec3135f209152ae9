package shops

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/frame"
)

// readHeader returns the claimed bound. The steps are checked against the shop whatever the first line here says: it
// only gives a clearer message.
func readHeader(shop *problem.Shop, lines *frame.Reader, budget frame.Budget) (problem.Cost, error) {
	digest, err := digest(shop, budget.Err)
	if err != nil {
		return 0, err
	}
	if err := lines.ExactLine("it was made for another shop", "shop", fmt.Sprint(len(shop.Jobs)), fmt.Sprint(shop.MachineCount()), digest); err != nil {
		return 0, err
	}
	return ReadBound(lines)
}

// ReadBound reads the line that states the claim.
func ReadBound(lines *frame.Reader) (problem.Cost, error) {
	if err := lines.Expect("bound"); err != nil {
		return 0, err
	}
	bound, err := lines.LastNumber(0, int64(problem.CostLimit))
	return problem.Cost(bound), err
}

func digest(shop *problem.Shop, stopped func() error) (string, error) {
	hash := sha256.New()
	text := bufio.NewWriter(hash)
	if err := Describe(text, shop, stopped); err != nil {
		return "", err
	}
	err := text.Flush()
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// Describe writes the lines of a shop's digest, and returns only an error of stopped.
func Describe(text *bufio.Writer, shop *problem.Shop, stopped func() error) error {
	fmt.Fprintf(text, "machines %d\n", shop.MachineCount())
	for j := range shop.Jobs {
		if err := stopped(); err != nil {
			return err
		}
		lengths := []problem.Time{shop.Length(j, 0)}
		if len(shop.Terms) > 0 && slices.ContainsFunc(shop.Terms[j].Lengths, func(p problem.Time) bool { return p != lengths[0] }) {
			lengths = shop.Terms[j].Lengths
		}
		fmt.Fprintf(text, "job %d %d %d %d %d", shop.Jobs[j].Alpha, shop.Jobs[j].Beta, shop.DueOf(j).From, shop.DueOf(j).To, shop.Release(j))
		for _, length := range lengths {
			fmt.Fprintf(text, " %d", length)
		}
		fmt.Fprintln(text)
	}
	for _, b := range sortedBreaks(shop) {
		fmt.Fprintf(text, "break %d %d %d\n", b.From, b.To, b.Machine+1)
	}
	return nil
}

func sortedBreaks(shop *problem.Shop) []problem.Break {
	return slices.SortedFunc(slices.Values(shop.Breaks), func(a, b problem.Break) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), cmp.Compare(a.Machine, b.Machine))
	})
}
