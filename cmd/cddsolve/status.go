package main

import (
	"fmt"

	"github.com/cddsolve/cddsolve/cmd/internal/flow"
	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/problem"
)

const keepsThePlan = "Ctrl-C keeps the best plan"

// statusLines tells of the solve that the output waits for, in ever shorter wordings. Each has the gap.
func statusLines(p flow.Progress) []string {
	if p.Oldest < 0 {
		return nil
	}
	elapsed := fmt.Sprintf("%.1f s: ", p.Elapsed.Seconds())
	long, short := elapsed, elapsed
	if p.Total > 1 {
		long += fmt.Sprintf("%d of %d done; #%d: ", p.Done, p.Total, p.Oldest+1)
		short += fmt.Sprintf("%d/%d done; ", p.Done, p.Total)
	}
	if p.Objective == problem.CostLimit {
		return []string{long + p.Describe(p.Task), short + "no schedule yet"}
	}
	gap := "gap " + termtext.Percent(p.Gap())
	return []string{long + p.Describe(p.Task), fmt.Sprintf("%scost %v, %s", short, p.Task.Price(p.Objective), gap), short + gap}
}
