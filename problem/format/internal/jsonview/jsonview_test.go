package jsonview

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cddsolve/cddsolve/problem/format/internal/source"
	"github.com/cddsolve/cddsolve/problem/format/internal/table"
)

func TestIs(t *testing.T) {
	for text, want := range map[string]bool{
		`{"p":1}`: true, "[[4,1,2]]": true, "```json\n[1, 2]": true, "// jobs\n{p: 1}": true,
		"[2 0 1]": false, "[draft] Week 51": false, "{draft} plan": false, "4,1,2": false, "": false,
	} {
		if Is(text) != want {
			t.Errorf("%q: want %t", text, want)
		}
	}
}

func TestMembersKeepDigitsRepeatsAndLines(t *testing.T) {
	document, err := Parse("{\"p\":9007199254740993,\r\n\"p\":\"a\\\"}\",\n\"q\":null}\n[]")
	if err != nil {
		t.Fatal(err)
	}
	values := slices.Collect(document.Values().All)
	var m Members
	if err := m.Read(values[0], 3); err != nil || !slices.Equal(m.Keys, []string{"p", "p", "q"}) {
		t.Fatalf("got %q, %v", m.Keys, err)
	}
	for i, want := range []table.Cell{{Text: "9007199254740993", Kind: table.Number}, {Text: `a"}`}, {}} {
		if got := m.Values[i]; got.Cell() != want || got.Line() != i+1 {
			t.Errorf("member %d is %+v in line %d", i, got.Cell(), got.Line())
		}
	}
	if len(values) != 2 || values[1].Line() != 4 || values[0].Line() != 1 {
		t.Errorf("got %d values, or wrong lines", len(values))
	}
	if m.Read(values[0], 2) == nil {
		t.Error("the limit on keys is ignored")
	}
}

func TestFaultsHaveTheirLine(t *testing.T) {
	for text, line := range map[string]int{"{\n\"p\":1,\n}": 3, "{}\n{\"p\":NaN}": 2, "\n" + strings.Repeat("[", MaxDepth+1): 2} {
		_, err := Parse(text)
		if placed, ok := errors.AsType[*source.Error](err); !ok || placed.Line != line {
			t.Errorf("%q: got %#v", text, err)
		}
	}
}

// decoded builds from a Value what encoding/json makes of its text.
func decoded(v Value) any {
	inner := func() []Value { return slices.Collect(v.Inside().All) }
	switch cell := v.Cell(); {
	case v.IsArray():
		items := []any{}
		for _, item := range inner() {
			items = append(items, decoded(item))
		}
		return items
	case v.IsObject():
		members := map[string]any{}
		for pair := range slices.Chunk(inner(), 2) {
			members[pair[0].Cell().Text] = decoded(pair[1])
		}
		return members
	case cell.Kind == table.Number:
		return json.Number(cell.Text)
	case v.raw()[0] == '"':
		return cell.Text
	}
	return map[string]any{"true": true, "false": false}[v.raw()]
}

func FuzzAgreesWithEncodingJSON(f *testing.F) {
	f.Add(`{"jobs":[{"name":"a\\\"]","p":[1e3,null]},true], "":{}}`)
	f.Fuzz(func(t *testing.T, text string) {
		document, err := Parse(text)
		if err != nil || !json.Valid([]byte(text)) || !utf8.ValidString(text) {
			return
		}
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		var want any
		values := document.Values()
		if got, _ := values.Next(); decoder.Decode(&want) != nil || !reflect.DeepEqual(decoded(got), want) {
			t.Fatalf("got %v, want %v", decoded(got), want)
		}
	})
}
