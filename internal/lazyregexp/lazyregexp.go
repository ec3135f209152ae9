// Package lazyregexp compiles a regular expression when it is first used.
//
// The readers have dozens of patterns, and a run needs few of them. Compiling all at the start costs about 2 ms, which is
// more than most solves take, and the garbage collector would then walk them in every cycle.
package lazyregexp

import (
	"regexp"
	"sync"
)

// Regexp returns the compiled expression. Its methods are those of regexp.Regexp, and goroutines may share it.
type Regexp func() *regexp.Regexp

var declared []Regexp

// New stands for regexp.MustCompile in the declaration of a package's variable.
func New(pattern string) Regexp {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	declared = append(declared, compiled)
	return compiled
}

// Declared returns every expression of the program, so that a test can find a faulty one that no other test uses.
func Declared() []Regexp { return declared }

// FindAllString is that of regexp.Regexp.
func (r Regexp) FindAllString(s string, n int) []string { return r().FindAllString(s, n) }

// FindAllStringIndex is that of regexp.Regexp.
func (r Regexp) FindAllStringIndex(s string, n int) [][]int { return r().FindAllStringIndex(s, n) }

// FindAllStringSubmatch is that of regexp.Regexp.
func (r Regexp) FindAllStringSubmatch(s string, n int) [][]string {
	return r().FindAllStringSubmatch(s, n)
}

// FindString is that of regexp.Regexp.
func (r Regexp) FindString(s string) string { return r().FindString(s) }

// FindStringSubmatch is that of regexp.Regexp.
func (r Regexp) FindStringSubmatch(s string) []string { return r().FindStringSubmatch(s) }

// MatchString is that of regexp.Regexp.
func (r Regexp) MatchString(s string) bool { return r().MatchString(s) }

// ReplaceAllString is that of regexp.Regexp.
func (r Regexp) ReplaceAllString(src, repl string) string { return r().ReplaceAllString(src, repl) }

// ReplaceAllStringFunc is that of regexp.Regexp.
func (r Regexp) ReplaceAllStringFunc(src string, repl func(string) string) string {
	return r().ReplaceAllStringFunc(src, repl)
}

// Split is that of regexp.Regexp.
func (r Regexp) Split(s string, n int) []string { return r().Split(s, n) }
