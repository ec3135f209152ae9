package main

import "testing"

const (
	orders = "Start,2027-03-01 08:00\nWorking hours,Mon-Fri 08:00-12:00\nOrder,Product,Colour,Due,Early cost (€/h),Late cost (€/h)\n" +
		"W-1,Shelf,Red,2027-03-01 11:00,0,10\nW-2,Table,White,2027-03-02 09:00,0,4\nW-3,Shelf,White,2027-03-03 11:00,0,1\n"
	routings    = "Product,Step,Operation,Machine,Duration (min)\nShelf,1,Cut,Saw,60\nShelf,2,Paint,Booth,120\nTable,1,Cut,Saw,270\nTable,2,Paint,Booth,60\n"
	changeovers = "Machine,From,To,Time (min)\nBooth,Red,White,120\nBooth,White,Red,30\n"
)

func TestAFactorysTwoDays(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.upload(v.write("changeovers.csv", changeovers), v.write("orders.csv", orders), v.write("routings.csv", routings)).costs("6 EUR")
		v.want(`$$("#tabs button")`, "ordersjobs|changeovers|routings").until(`$("#plot .changeover") && $("#plot .link")`)

		// Leaving a cell by a tab loses neither the text nor the click.
		v.click(cell("F5")).keys("2").click("#tabs >> routings").says("#grid", "Operation").costs("3 EUR")
		v.says("#late", "W-2").click("#late >> on time").says("#ask-answer", "cannot be on time").keys("{Escape}")

		// The first bar is the first cut. Dragged to the end of the chart, it makes its order late.
		from := v.middle("#plot .bar")
		v.check(v.driver.mouse(1, from, point{from.x + 40, from.y}, point{from.x + 600, from.y}))
		v.says("#status-more", "more than before (3 EUR)").await("proved").until(`$("#pin").value.startsWith("W-1 / Cut=2027-03-0")`)
		v.says("#changes", "later").click("#details >> Unpin").costs("3 EUR")
		v.enter("#pin", "W-1 / Paint=2027-03-01 08:00").await("planless", "No plan exists", "nearest").says("#conflict", "W-1 / Paint")
		v.click("#conflict >> Unpin").costs("3 EUR")

		v.click("#next-day").want(`$("#day-start").value + " " + $$("#day-steps option:checked")`, "2027-03-02 08:00 Done|Done|Running until|Running until")
		v.enter("#day-frozen", "soon").click("#day-go").says("#day-fault", `"soon"`)
		v.enter("#day-steps input:not([hidden])", "2027-03-02 10:30").enter("#day-frozen", "1h").click("#day-go").costs("5 EUR")
		v.says("#changes", "since the plan of Mon 1 Mar").click("#tabs >> orders").want(`$$(".skipped [data-key=G4]")`, "done")

		v.click(cell("A7")).copyCells("W-4\tShelf\tWhite\t\t0\t5\r\n").keys("{Ctrl+v}").await("asking")
		v.click("#ask").keys("W-4").click("#ask-promise").says("#ask-answer", "W-4 can be done by").click("#ask-answer >> its due date").costs("5 EUR")
		v.keys("{Ctrl+s}").arrived("orders-plan.xlsx")
		if got := v.run("orders-plan.xlsx"); got.Objective != "5" {
			v.Errorf("the workbook gives %+v", got)
		}
	})
}
