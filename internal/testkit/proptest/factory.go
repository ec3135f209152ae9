package proptest

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/cddsolve/cddsolve/internal/sketch"
	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/solver"
	"github.com/cddsolve/cddsolve/verify/certificate"
)

// SolveFactory is SolveShop for a factory.
func SolveFactory(factory *problem.Factory, options solver.Options) (solver.FactoryResult, error) {
	options.Threads = max(options.Threads, 1)
	if options.WorkLimit == 0 {
		options.WorkLimit = 200_000_000
	}
	return solver.SolveFactory(context.Background(), factory, solver.FactoryOptions{Options: options})
}

// FactoryOf reads any bytes as a valid factory with small numbers. The first are a shop in the layout of ShopOf, and each
// of the second is one choice of sketch.Draw.
func FactoryOf(shopData, choices []byte, maxJobs int) *problem.Factory {
	const scales, firstJobAt = 4, 6 + 3*3
	data := make([]byte, max(len(shopData), firstJobAt+1))
	copy(data, shopData)
	data[scales], data[scales+1] = 0, 0
	s := Bytes(choices)
	return sketch.Draw(func(n int) int { return int(s.Next()) % n }, ShopOf(data, maxJobs), ^problem.Rules(0))
}

// CertifyFactory solves the factory, and returns the text of the result's certificate too.
func CertifyFactory(factory *problem.Factory, options solver.Options) (solver.FactoryResult, string, error) {
	options.Certify = true
	result, err := SolveFactory(factory, options)
	if err != nil {
		return result, "", err
	}
	var text strings.Builder
	err = result.Certificate.Write(&text)
	return result, text.String(), err
}

// Proved returns the bound that a certificate proves for a factory.
func Proved(factory *problem.Factory, text string) (problem.Cost, error) {
	return certificate.CheckFactory(context.Background(), factory, strings.NewReader(text), 1<<30)
}

var wantedDigest = regexp.MustCompile(`where the instance has "([0-9a-f]{64})"`)

// Claim returns the true first lines of a version 3 certificate, as a forger would: the checker's refusal names the digest.
func Claim(factory *problem.Factory, bound problem.Cost) string {
	start := fmt.Sprintf("cddsolve-certificate 3\nfactory %d %d ", len(factory.Base().Jobs), factory.Base().MachineCount())
	_, err := Proved(factory, start+"?\n")
	return fmt.Sprintf("%s%s\nbound %d\n", start, wantedDigest.FindStringSubmatch(err.Error())[1], bound)
}

// StepsOf returns what follows the bound of a certificate.
func StepsOf(text string) string { return strings.SplitAfterN(text, "\n", 4)[3] }
