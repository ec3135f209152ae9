package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

// The parts of WebAssembly's binary format that joinData reads. Its numbers are varints.
const (
	wasmHeader  = "\x00asm\x01\x00\x00\x00"
	dataSection = 11
	// A segment is this opening, an address, the end of that expression, a length, and so many bytes.
	segmentOpening = "\x00\x41" // in memory 0, at a constant address
	endOfAddress   = "\x0b"
)

var errWasm = errors.New("the compiler's WebAssembly has an unknown form; adapt scripts/page/wasm.go")

// joinData makes one segment of a module's data. The linker leaves out runs of zeros and so makes 100,000 segments,
// whose addresses take far more room in a packed module than the zeros do.
func joinData(module []byte) ([]byte, error) {
	r := wasmReader{rest: module}
	r.expect(wasmHeader)
	for len(r.rest) > 0 {
		before := module[:len(module)-len(r.rest)]
		if id, section := r.number(), r.take(r.number()); id == dataSection {
			joined, err := joinSegments(section)
			return slices.Concat(before, binary.AppendUvarint([]byte{dataSection}, uint64(len(joined))), joined, r.rest), errors.Join(err, r.err)
		}
	}
	return nil, errWasm
}

func joinSegments(section []byte) ([]byte, error) {
	r := wasmReader{rest: section}
	var memory []byte
	for count := r.number(); count > 0 && r.err == nil; count-- {
		r.expect(segmentOpening)
		address := r.number() // it is signed, but never negative
		r.expect(endOfAddress)
		content := r.take(r.number())
		memory = append(memory, make([]byte, max(address+len(content)-len(memory), 0))...)
		copy(memory[address:], content)
	}
	// The memory begins as zeros, so the one segment may start at address 0.
	joined := binary.AppendUvarint([]byte("\x01"+segmentOpening+"\x00"+endOfAddress), uint64(len(memory)))
	return append(joined, memory...), r.err
}

// wasmReader has nothing left after its first fault.
type wasmReader struct {
	rest []byte
	err  error
}

func (r *wasmReader) fail() { r.rest, r.err = nil, errWasm }

func (r *wasmReader) take(count int) (taken []byte) {
	if count > len(r.rest) {
		r.fail()
		return nil
	}
	taken, r.rest = r.rest[:count], r.rest[count:]
	return taken
}

func (r *wasmReader) expect(text string) {
	if !bytes.Equal(r.take(len(text)), []byte(text)) {
		r.fail()
	}
}

func (r *wasmReader) number() int {
	value, size := binary.Uvarint(r.rest)
	if size <= 0 || value >= 1<<31 {
		r.fail()
		return 0
	}
	r.take(size)
	return int(value)
}

// The code that precedes a number which changes little from one use to the next. load.js repeats these.
const (
	beforeReturnAddress = 0x00200142 // of a call: global.set 0, local.get 1, i64.const
	beforeUnwindDepth   = 0x21010d   // after a call: local.set 1, br_if
	beforeJumpDepth     = 0x21000c   // local.set 0, br
)

// differenced replaces each such number by its difference from the one before, byte by byte. Go's calls and jumps then
// look alike, and the code packs a seventh smaller. Bytes that match by chance do no harm, since load.js matches them too.
func differenced(module []byte) []byte {
	var (
		last    [6]byte // a return address, and a depth
		at, end int     // the part of last that the next bytes belong to
		recent  uint32
	)
	changed := slices.Clone(module)
	for i, b := range module {
		switch recent = recent<<8 | uint32(b); {
		case at < end:
			changed[i], last[at] = b-last[at], b
			at++
		case recent == beforeReturnAddress:
			at, end = 0, 5
		case recent&0xffffff == beforeUnwindDepth, recent&0xffffff == beforeJumpDepth:
			at, end = 5, 6
		}
	}
	return changed
}
