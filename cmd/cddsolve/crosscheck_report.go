package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/cddsolve/cddsolve/cmd/internal/terminal/termtext"
	"github.com/cddsolve/cddsolve/fuzz"
)

// writeAgreement writes a row for each method, and the verdict. found is nil if all agree.
func writeAgreement(w io.Writer, report fuzz.Report, found *fuzz.FactoryDisagreement) error {
	var rows [][]string
	for _, tally := range report.Tallies {
		verdict := "agrees"
		if found != nil && found.Method == tally.Method {
			verdict = "WRONG"
		} else if tally.Proved+tally.Open == 0 {
			verdict = "-"
		}
		rows = append(rows, []string{tally.Method, strconv.Itoa(tally.Proved), strconv.Itoa(tally.Open), strconv.Itoa(tally.DidNotFit), verdict})
	}
	table := termtext.NewTable(
		termtext.Left("Method"), termtext.Right("Proved"), termtext.Right("Open"), termtext.Right("Did not fit"), termtext.Left("Verdict"))
	if err := table.WriteAll(w, slices.Values(rows)); err != nil {
		return err
	}
	checked := termtext.Count(report.Instances, "instance")
	summary := fmt.Sprintf("No disagreement on %s; brute force reached %d.", checked, report.BruteForced)
	if found != nil {
		summary = fmt.Sprintf("%s is wrong. The table counts the %s before that.", found.Method, checked)
	}
	_, err := fmt.Fprintf(w, "\n%s\n", summary)
	return err
}
