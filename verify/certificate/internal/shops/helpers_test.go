package shops_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/dp/paths"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
	"github.com/cddsolve/cddsolve/verify/certificate/internal/shops"
)

// certify returns the result of paths and its certificate, on one thread unless the options say otherwise.
func certify(shop *problem.Shop, options solver.Options) (solver.ShopResult, string, error) {
	options.Method, options.Certify, options.Threads = paths.Method{}, true, max(options.Threads, 1)
	result, err := solver.SolveShop(context.Background(), shop, options)
	var text strings.Builder
	if err == nil {
		err = result.Certificate.Write(&text)
	}
	return result, text.String(), err
}

func check(shop *problem.Shop, text string) (problem.Cost, error) {
	return certificate.CheckShop(context.Background(), shop, strings.NewReader(text), int64(solver.DefaultMemoryLimit))
}

func readShops(t testing.TB, path string) (all []*problem.Shop) {
	file := must(os.Open(path))(t)
	defer file.Close()
	for _, list := range must(format.ReadShops(file, path, format.ShopOptions{}))(t).Lists {
		all = append(all, &must(list.WithOwnDueDates())(t).Shop)
	}
	return all
}

// headerLines is the number of lines before the first step.
const headerLines = 3

// stepsOf returns the lines between a certificate's header and its end.
func stepsOf(text string) []string {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	return lines[headerLines : len(lines)-1]
}

// claim puts steps between an end and a header that suits the shop.
func claim(shop *problem.Shop, bound problem.Cost, steps ...string) string {
	header := fmt.Sprintf("cddsolve-certificate 2\nshop %d %d %s\nbound %d", len(shop.Jobs), shop.MachineCount(), shops.Digest(shop), bound)
	return strings.Join(append(append([]string{header}, steps...), "end\n"), "\n")
}

// noRents returns the lines of rents that charge nothing.
func noRents(shop *problem.Shop) []string {
	_, classes, _ := shops.Outline(shop)
	return append([]string{"rents 0 0 0 1"}, slices.Repeat([]string{"rates 0"}, classes)...)
}

// refusal returns the error if it is a verdict on the certificate, and otherwise nil.
func refusal(err error) *certificate.StepError {
	verdict, _ := errors.AsType[*certificate.StepError](err)
	return verdict
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
