package main

import (
	"errors"
	"testing"
)

func TestJoinedDataFillsTheSameMemory(t *testing.T) {
	const before, after = wasmHeader + "\x01\x02ab", "\x00\x01z"
	module := before + "\x0b\x0e\x02" + "\x00\x41\x06\x0b\x01C" + "\x00\x41\x02\x0b\x02AB" + after
	want := before + "\x0b\x0d\x01" + "\x00\x41\x00\x0b\x07\x00\x00AB\x00\x00C" + after
	if got, err := joinData([]byte(module)); string(got) != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	for end := range len(module) - len(after) {
		if _, err := joinData([]byte(module[:end])); !errors.Is(err, errWasm) {
			t.Errorf("a module that is cut after %d bytes gives %v", end, err)
		}
	}
}
