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
)

var retake = flag.Bool("pictures", false, "take the guide's pictures again: go test ./scripts/page -run Guide -pictures")

// TestGuide does what docs/guide.md says, and finds the costs that it gives.
func TestGuide(t *testing.T) {
	guide := string(must(os.ReadFile("../../docs/guide.md")))
	steps := regexp.MustCompile("\\| ([^|]+) \\| `(.+)` \\| (.+ EUR) \\|").FindAllStringSubmatch(guide, -1)
	if len(steps) == 0 {
		t.Fatal("the guide has no table of changes")
	}
	v := chromium.open(t)
	defer v.resize(0, 0)
	v.resize(1640, 1000)
	v.uploadText("orders.csv", string(must(os.ReadFile("../../examples/orders.csv")))).costs("0 EUR")
	v.want(`$("#hours").placeholder`, "Day and night, every day").picture("sheet", "#top", "#settings")

	for _, step := range steps {
		where, typed, cost := step[1], step[2], step[3]
		if name, isCell := strings.CutPrefix(where, "cell "); isCell {
			v.click(cell(name)).keys(typed + "{Enter}")
		} else {
			v.enter("#"+v.text(`$("#settings >> `+where+`").htmlFor`), typed)
		}
		v.costs(cost)
	}
	v.resize(1200, 2000)
	v.picture("plan", "#viewer", "#viewer")

	_, command, _ := strings.Cut(guide, "```sh")
	command, _, _ = strings.Cut(command, "```")
	v.want(`$$("#command")`, strings.Join(strings.Fields(strings.NewReplacer(`\`, "", "examples/", "").Replace(command)), " "))
	if got := v.shown("#command"); got.Objective != "54.25" {
		t.Errorf("the command gives %+v", got)
	}

	v.click("#print").until(`$("#print-dialog").open`).keys("{Escape}").resize(1000, 1800)
	paper := func(media, event string) {
		must(chromedp.Call(v.driver.(*chromiumDriver).ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media}))
		v.text(`dispatchEvent(new Event("` + event + `"))`)
	}
	paper("print", "beforeprint")
	v.want(`[...document.querySelectorAll("button, input, #viewer, #paper")].filter((node) => node.checkVisibility()).map(({id}) => id).join()`, "paper")
	v.text(`$("#paper").lastChild.style.margin = "16px"`) // for the paper's margin
	v.picture("print", "#paper > :last-child", "#paper > :last-child")
	paper("", "afterprint")
	v.click("#next-day").until(`$("#day-dialog").open`).picture("day", "#day-dialog", "#day-dialog")
	v.keys("{Escape}")

	// The overtime goes in before the first search has ended, since that is a long one.
	overtime := regexp.MustCompile("`(Powder booth, .+)`").FindStringSubmatch(guide)[1]
	v.upload("../../examples/metalworks.xlsx").says("[role=status]", "Total cost 600").click("#tabs >> Calendar").says("#grid", "Filter service")
	v.click(cell("A1")).keys("{Ctrl+End}{ArrowDown}{Home}").copyCells(strings.ReplaceAll(overtime, ", ", "\t")).keys("{Ctrl+v}").costs("0")
}

// picture saves the part of the page that reaches from one element to another, if -pictures asks for it.
func (v *visit) picture(name, first, last string) {
	v.Helper()
	if !*retake {
		return
	}
	v.text(`document.activeElement.blur(), scrollTo(0, 0), new Promise((drawn) => setTimeout(drawn, 1000))`)
	edge := func(selector, side string) float64 {
		return v.number(`$("` + selector + `").getBoundingClientRect().` + side)
	}
	const margin = 8
	left, top := edge(first, "left")-margin, edge(first, "top")-margin
	shot := must(chromedp.Call(v.driver.(*chromiumDriver).ctx, page.CaptureScreenshot, page.CaptureScreenshotParams{Clip: &page.Viewport{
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
