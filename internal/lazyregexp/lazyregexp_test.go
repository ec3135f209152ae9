package lazyregexp

import "testing"

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func TestAPatternIsCompiledAtItsFirstUse(t *testing.T) {
	var faulty Regexp
	if panics(func() { faulty = New(`(`) }) || !panics(func() { faulty.MatchString("") }) {
		t.Error("the pattern is not compiled at its first use")
	}
	if digits := New(`\d+`); digits.FindString("a12b") != "12" || digits.MatchString("ab") {
		t.Error("the pattern does not match as regexp's would")
	}
}
