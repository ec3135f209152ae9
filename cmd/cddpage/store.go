package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
)

// This file turns the desk into the text that the browser stores, and back.

// storeFormat rises whenever an earlier page would misread the text. Every later page opens testdata/stored-*.json.
const storeFormat = 1

const storeMark = `{"cddsolve_page":`

type stored struct {
	Format  int          `json:"cddsolve_page"`
	At      int          `json:"at"`
	Files   []storedFile `json:"files"`
	History []*project   `json:"history"`
}

type storedFile struct {
	Name string `json:"name"`
	Gzip []byte `json:"gzip"`
}

func isStored(content []byte) bool { return bytes.HasPrefix(content, []byte(storeMark)) }

type storeArgs struct {
	// Lean leaves out the steps to undo, and Alone the other projects with unsaved work too.
	Lean  bool `json:"lean,omitempty"`
	Alone bool `json:"alone,omitempty"`
}

// store returns the text. It is asked for after every change, so it joins parts that are each written once.
func (d *desk) store(args storeArgs, _ []byte) (nothing, []byte, error) {
	const stepsAround, stepBytes = 40, 1 << 20
	if d.now() == nil {
		return nothing{}, nil, errNoProject
	}
	chosen, files, size := map[int]bool{}, map[fileID][]byte{}, 0
	choose := func(i, room int) bool {
		p, more := d.history[i], map[fileID][]byte{}
		if p.stored == nil {
			p.stored, _ = json.Marshal(p) // it has only texts and numbers
		}
		grown := size + len(p.stored)
		for _, id := range p.uses() {
			if files[id] == nil {
				more[id] = d.files[id].store()
				grown += len(more[id])
			}
		}
		if chosen[i] || room > 0 && grown > room {
			return chosen[i]
		}
		maps.Copy(files, more)
		chosen[i], size = true, grown
		return true
	}
	for i := range d.history {
		if i == d.at || d.isAside(i) && !args.Alone {
			choose(i, 0)
		}
	}
	for _, way := range []int{-1, 1} {
		room := size + stepBytes
		for i := d.at + way; !args.Lean && 0 <= i && i < len(d.history) && way*(i-d.at) <= stepsAround && choose(i, room); {
			i += way
		}
	}
	var states, contents [][]byte
	order := slices.Sorted(maps.Keys(chosen))
	for _, i := range order {
		states = append(states, d.history[i].stored)
	}
	for _, id := range slices.Sorted(maps.Keys(files)) {
		contents = append(contents, files[id])
	}
	comma := []byte(",")
	return nothing{}, fmt.Appendf(nil, `%s%d,"at":%d,"files":[%s],"history":[%s]}`,
		storeMark, storeFormat, slices.Index(order, d.at), bytes.Join(contents, comma), bytes.Join(states, comma)), nil
}

func (f *file) store() []byte {
	if f.stored == nil { // nothing here can fail, since all goes to memory
		var packed bytes.Buffer
		packer, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
		_, _ = packer.Write(f.content)
		_ = packer.Close()
		f.stored, _ = json.Marshal(storedFile{f.name, packed.Bytes()})
	}
	return f.stored
}

type restoreArgs struct{}

// restore opens a stored text. If a project is open, the stored one follows it as a step that can be undone.
func (d *desk) restore(_ restoreArgs, text []byte) error {
	from, err := unstore(text)
	if err != nil {
		return &notice{Text: "The stored work cannot be opened: " + err.Error() + "."}
	}
	for _, p := range from.history {
		from.revise(p)
		for i := range p.Tables {
			if plan := p.Tables[i].Plan; plan != nil && plan.End == searching && len(plan.Slots) > 0 {
				plan.End = reloaded
			}
		}
	}
	if d.now() == nil {
		*d = *from
		return nil
	}
	maps.Copy(from.files, d.files)
	d.files = from.files
	next := from.now()
	next.Lineage = d.newLineage()
	d.commit("open the stored "+d.name(next), next)
	return nil
}

var errDamagedStore = errors.New("it is damaged")

func unstore(text []byte) (*desk, error) {
	var s stored
	err := json.Unmarshal(text, &s)
	switch {
	case s.Format > storeFormat:
		return nil, fmt.Errorf("it has format %d, and this page reads up to %d, so it needs a later release", s.Format, storeFormat)
	case err != nil || s.Format < 1 || s.At < 0 || s.At >= len(s.History):
		return nil, errDamagedStore
	}
	d := &desk{files: map[fileID]*file{}, history: s.History, at: s.At}
	for _, each := range s.Files {
		const mostBytes = 1 << 30
		unpacker, err := gzip.NewReader(bytes.NewReader(each.Gzip))
		if err != nil {
			return nil, errDamagedStore
		}
		content, err := io.ReadAll(io.LimitReader(unpacker, mostBytes))
		if err != nil {
			return nil, errDamagedStore
		}
		f, err := newFile(each.Name, content)
		if err != nil {
			return nil, err
		}
		f.stored, _ = json.Marshal(each) // as it has just been read
		d.files[f.id] = f
	}
	if slices.ContainsFunc(d.history, func(p *project) bool { return !d.isSound(p) }) {
		return nil, errDamagedStore
	}
	return d, nil
}

// isSound reports whether a project refers only to what there is.
func (d *desk) isSound(p *project) bool {
	if p == nil || p.Jobs < 0 || p.Jobs >= len(p.Tables) || slices.ContainsFunc(p.uses(), func(id fileID) bool { return d.files[id] == nil }) {
		return false
	}
	within := func(id rowID) bool { return -mostRows <= id && id <= mostRows }
	for i := range p.Tables {
		t := &p.Tables[i]
		if t.Sheet < 0 || t.Sheet > 0 && d.worksheet(p, t) == nil || t.Replaced < 0 || !within(t.Replaced) ||
			slices.ContainsFunc(t.Order, func(r run) bool { return !within(r[0]) || !within(r[1]) }) {
			return false
		}
		for id, cells := range t.Cells {
			for column := range cells {
				if !within(id) || column < 0 || column >= mostColumns {
					return false
				}
			}
		}
	}
	return true
}
