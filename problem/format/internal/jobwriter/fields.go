package jobwriter

import (
	"fmt"

	"github.com/cddsolve/cddsolve/problem"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/own"
	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
	"github.com/cddsolve/cddsolve/problem/format/internal/scaled"
)

// versionOf returns the lowest format in which a shop is not misread.
func versionOf(s *scaled.Shop) int {
	if s.UsedRules() != 0 {
		return own.FactoryVersion
	}
	_, plain := s.Plain()
	if _, decimal := s.Units.Scale(); plain && decimal {
		return own.Version
	}
	return own.ShopVersion
}

// exact writes a number of steps in the user's units. One that has no finite decimal becomes a text like "4/3".
func exact[T ~int64](n T, steps int64) encode.Field {
	if steps <= 1 {
		return encode.Whole(int64(n))
	}
	if scale, decimal := (scaled.Units{TimeSteps: steps}).Scale(); decimal {
		return encode.Exact(scale.Time(problem.Time(n)))
	}
	ratio := quantity.Ratio(int64(n), steps)
	if value, err := number.Plain(ratio.String()); err == nil && quantity.Exact(value) == ratio {
		return encode.Exact(value)
	}
	return encode.Words(fmt.Sprintf("%d/%d", ratio.Num(), ratio.Den()))
}

func timeOf(s *scaled.Shop, t problem.Time) encode.Field { return exact(t, s.Units.TimeSteps) }

func lengthOf(s *scaled.Shop, j int, m problem.Machine) encode.Field {
	if length := s.Length(j, m); length != problem.Barred {
		return timeOf(s, length)
	}
	return encode.Field{}
}

func hasLengths(s *scaled.Shop, j int) bool { return len(s.Terms) > 0 && len(s.Terms[j].Lengths) > 0 }

func releaseOf(s *scaled.Shop, j int) encode.Field {
	if s.Release(j) == 0 {
		return encode.Field{}
	}
	return timeOf(s, s.Release(j))
}

// text is absent if it is empty.
func text(s string) encode.Field {
	if s == "" {
		return encode.Field{}
	}
	return encode.Words(s)
}
