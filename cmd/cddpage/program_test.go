package main

import (
	"encoding/json"
	"strings"
	"testing"
)

// TestCallsOfTheScript makes the calls that the page's script makes for one sheet, in their order.
func TestCallsOfTheScript(t *testing.T) {
	told := map[event][]byte{}
	p := program{tell: func(e event, content []byte) { told[e] = content }}
	call := func(name, args string, content []byte, want string) (string, []byte) {
		t.Helper()
		reply, content, err := p.answer(name, []byte(args), content)
		if err != nil || !strings.Contains(string(reply), want) {
			t.Fatalf("%s: got %.300s and %v, want %s", name, reply, err, want)
		}
		return string(reply), content
	}
	solve := func(args string, order []byte) string {
		t.Helper()
		reply, _ := call("solve", args, order, "optimal")
		var solved struct{ Standing json.RawMessage }
		if err := json.Unmarshal([]byte(reply), &solved); err != nil {
			t.Fatal(err)
		}
		return `"standing": ` + string(solved.Standing)
	}

	call("open", `{"name": "buns.csv"}`, []byte(threeJobs), "{}")
	_, order := call("read", `{"rows": 10}`, nil, "--output buns-plan.xlsx buns.csv")
	reached := solve(`{"live": true}`, order)
	call("report", `{"end": "finished", `+reached+"}", told[planEvent], "Total cost 11")
	if _, file := call("save", `{"kind": "csv"}`, nil, "buns-plan.csv"); !strings.Contains(string(file), "Scones") {
		t.Errorf("the download is %s", file)
	}
	call("certified", "{"+solve(`{"certify": true}`, order)+"}", nil, "--certificate buns-plan.cert")

	_, order = call("promise", `{"index": 0}`, nil, "{}")
	call("price", `{"index": 0, `+solve(`{"brief": true}`, order)+"}", nil, "{}")
	call("plot", `{"width": 600}`, nil, "Due date 2: cost 74")

	if _, _, err := p.answer("promise", []byte(`{"index": 99}`), nil); err == nil {
		t.Error("the curve has a point 99")
	}
}
