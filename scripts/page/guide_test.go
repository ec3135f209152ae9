package main

import (
	"bytes"
	"cmp"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var retake = flag.Bool("pictures", false, "take the guide's pictures again: go test ./scripts/page -run Guide -pictures")

// TestGuide does what docs/guide.md says, and finds the costs that it gives.
func TestGuide(t *testing.T) {
	guide := string(must(os.ReadFile("../../docs/guide.md")))
	steps := regexp.MustCompile("\\| ([^|]+) \\| `(.+)` \\| (.+ EUR) \\|").FindAllStringSubmatch(guide, -1)
	if len(steps) == 0 {
		t.Fatal("the guide has no table of changes")
	}
	v := open(t)
	v.do(chromedp.EmulateViewport(1440, 1600))
	v.uploadText("orders.csv", string(must(os.ReadFile("../../examples/orders.csv"))))
	v.await("proved")
	v.wantStatus("Total cost 0 EUR")
	v.want(`$("#hours").placeholder`, "Day and night, every day")
	v.picture("sheet", "#sheet-card", "#sheet-card")

	for _, step := range steps {
		where, typed, cost := step[1], step[2], step[3]
		if cell, isCell := strings.CutPrefix(where, "cell "); isCell {
			v.click(`[data-key="` + cell + `"]`)
			v.do(chromedp.KeyEvent(typed + kb.Enter))
		} else {
			v.enter("#"+v.text(`[...document.querySelectorAll("label")].find((label) => label.textContent === "`+where+`").htmlFor`), typed)
		}
		v.await("proved")
		v.wantStatus("Total cost " + cost)
	}
	v.do(chromedp.EmulateViewport(1200, 1600))
	v.picture("plan", "#settings", "#viewer")

	_, command, _ := strings.Cut(guide, "```sh")
	command, _, _ = strings.Cut(command, "```")
	v.want(`$$("#command")`, strings.Join(strings.Fields(strings.NewReplacer(`\`, "", "examples/", "").Replace(command)), " "))
	v.wantSameAs(v.shown("#command"), "orders.csv")

	v.do(chromedp.EmulateViewport(840, 1600))
	must(chromedp.Call(v.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}))
	v.text(`dispatchEvent(new Event("beforeprint"))`)
	v.want(`[...document.querySelectorAll("button, input, #viewer, #paper")].filter((node) => node.checkVisibility()).map(({id}) => id).join()`, "paper")
	v.text(`document.body.style.padding = "16px"`) // for the paper's margin
	v.picture("print", "#paper", "#paper")
}

// picture saves the part of the page that reaches from one element to another, if -pictures asks for it.
func (v *visit) picture(name, first, last string) {
	v.Helper()
	if !*retake {
		return
	}
	v.text(`document.activeElement.blur(); scrollTo(0, 0); new Promise((drawn) => setTimeout(drawn, 1000))`)
	edge := func(selector, side string) float64 {
		return v.number(`$("` + selector + `").getBoundingClientRect().` + side)
	}
	const margin = 8
	left, top := edge(first, "left")-margin, edge(first, "top")-margin
	shot := must(chromedp.Call(v.ctx, page.CaptureScreenshot, page.CaptureScreenshotParams{Clip: &page.Viewport{
		X: left, Y: top, Width: edge(last, "right") + margin - left, Height: edge(last, "bottom") + margin - top, Scale: 1,
	}}))
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, fewColours(must(png.Decode(bytes.NewReader(shot.Data))))); err != nil {
		v.Fatal(err)
	}
	if err := os.WriteFile("../../docs/guide/"+name+".png", file.Bytes(), 0o600); err != nil {
		v.Fatal(err)
	}
}

// fewColours keeps a picture's commonest colours, which makes its file much smaller.
func fewColours(full image.Image) image.Image {
	area, uses := full.Bounds(), map[color.Color]int{}
	for y := range area.Dy() {
		for x := range area.Dx() {
			uses[full.At(x, y)]++
		}
	}
	colours := slices.SortedFunc(maps.Keys(uses), func(a, b color.Color) int { return cmp.Compare(uses[b], uses[a]) })
	few := image.NewPaletted(area, colours[:min(len(colours), 256)])
	draw.Draw(few, area, full, area.Min, draw.Src)
	return few
}
