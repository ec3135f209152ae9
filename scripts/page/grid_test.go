package main

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const chosenCell = `$("#cell").dataset.cell`

func column(letter string) string {
	return `[...document.querySelectorAll('[role=gridcell][data-key^="` + letter + `"]')].map((cell) => cell.textContent).filter(Boolean).join("|")`
}

func TestTheGridBehavesLikeASpreadsheet(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.uploadText("jobs.csv", "Job,Duration,Early cost,Late cost,Due\n\"Rye\r\nloaf\",4,1,5,9\nRolls,5,3,6,9\nScones,2,4,3,9\n").costs("11")

		// Neither a click nor opening it changes a cell that holds a line break.
		v.click(cell("A2")).doubleClick(cell("A2")).until(`$("#cell.editing")`).keys("{Enter}").want(`$("#undo").ariaDisabled`, "true")
		v.click(cell("B5")).keys("3").click(cell("C5")).keys("2{Tab}").want(column("B")+"+"+column("C"), "Duration|4|5|3Early cost|1|3|2")
		v.keys("7{Escape}{Ctrl+z}{Ctrl+z}").costs("11").keys("{Ctrl+y}").want(column("B"), "Duration|4|5|3").keys("{Ctrl+z}")

		v.keys("{Ctrl+End}{ArrowDown}{Home}Pie{Tab}1{Tab}1{Tab}1{Tab}12{Enter}").want(chosenCell, "A7").costs("11")
		v.keys("{ArrowUp}{F2}{ArrowLeft}k{Alt+Enter}{Enter}").want(`$$('[data-key="A6"]')`, "Pik ↵ e")
		v.click(cell("A4")).click("#add-row").want(chosenCell, "A5")
		v.copyCells("\"Two\nlines\"\t1\t0\t0\t9\r\n").keys("{Ctrl+v}") // as Excel does
		v.want(column("A"), "Job|Rye ↵ loaf|Rolls|Two ↵ lines|Scones|Pik ↵ e").click(cell("A7"))
		v.copyCells("12\" tin\t1\t0\t0\t9\nÄpfel\t2,0\t0\t0\t9\n").keys("{Ctrl+v}") // and LibreOffice
		v.want(column("A"), "Job|Rye ↵ loaf|Rolls|Two ↵ lines|Scones|12\" tin|Äpfel").costs("11")

		v.click(cell("A4")).keys("{Shift+ArrowDown}{Shift+ArrowRight}{Ctrl+x}").want(column("B"), "Duration|4|2|1|2,0")
		v.keys("{Ctrl+v}").want(column("A"), "Job|Rye ↵ loaf|Rolls|Two ↵ lines|Scones|12\" tin|Äpfel")
		v.check(v.driver.mouse(1, v.middle(cell("B7")), v.middle(cell("C8"))))
		v.click("#remove-rows").want(column("A"), "Job|Rye ↵ loaf|Rolls|Two ↵ lines|Scones").costs("11")

		v.click(`[data-sort="B"]`).want(column("B"), "Duration|1|2|4|5").click(`[data-sort="B"]`).want(column("B"), "Duration|5|4|2|1")
		v.click("#filter").keys("es").want(column("A")+`+$$("#grid-found")`, "Job|Scones|Two ↵ lines2 of 4 rows")
		v.click(cell("D6")).keys("1{Enter}").costs("7").want(chosenCell, "D5")

		// A stray paste asks first.
		v.click("#status-head").copyCells("Job\tDuration\tDue\nOther\t5\t1\n").keys("{Ctrl+v}").says("#notice", "nothing has changed").costs("7")
		v.click("#notice >> new sheet").costs("4").click("#undo").costs("7")
		v.click(cell("A1")).keys("{Escape}{Tab}").until(`document.activeElement.id !== "cell"`)
	})
}

func TestFindingAnOrder(t *testing.T) {
	sheet := "Quantity,Part,Duration,Due,Order no\n"
	for order := 120; order > 0; order-- {
		sheet += fmt.Sprintf("%d,Part,1,%d,%d\n", 11+order%2, order, order)
	}
	inBoth(t, func(v *visit) {
		v.uploadText("orders.csv", sheet).costs("0")
		v.click(cell("A1")).keys("{Ctrl+f}12").want(chosenCell+` + $$("#grid-found")`, "E1101 of 66").until(`$('[data-key="E110"]')`)
		v.keys("{Enter}").want(chosenCell+` + $$("#grid-found")`, "A32 of 66")
		v.click("#find").keys("12").says("#find-count", "1 of").want(`$("#jobs .current").cells[0].textContent`, "12")
	})
}

func TestTwentyThousandRows(t *testing.T) {
	v := chromium.open(t)
	var sheet strings.Builder
	sheet.WriteString("Job,Customer,Duration,Early cost,Late cost,Due\n")
	for j := range 20_000 {
		fmt.Fprintf(&sheet, "J%d,C%d,%d,1,2,soon\n", j, j%97, 1+j*7%1000)
	}
	v.uploadText("long.csv", sheet.String()).await("asking")
	v.click(cell("A2")).keys("{Ctrl+End}").want(chosenCell, "F20001").until(`document.querySelectorAll("#grid [role=row]").length < 50`)
	v.keys("later{Enter}").click(`[data-sort="F"]`).want(`$$("#grid-rows > :nth-child(2) > :nth-child(2)")`, "J19999")
	v.load().await("asking").click("#filter").keys("later").want(`$$("#grid-found")`, "1 of 20000 rows")
}

// weeks has two sheets whose durations have no unit. In hours each costs 3, and in minutes 0. The first due date is at 00:00.
func weeks() string {
	book := excelize.NewFile()
	must(0, book.SetSheetName("Sheet1", "Week 1"))
	must(book.NewSheet("Week 2 "))
	for _, sheet := range book.GetSheetList() {
		for i, row := range [][]any{
			{"Start", "2027-03-01 22:00"}, {"Job", "Duration", "Early cost (€/h)", "Late cost (€/h)", "Due"}, {"Rye", 5, 0, 1, 46448}, {"Buns", 1, 0, 1, 46448.5},
		} {
			must(0, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
		must(0, book.SetCellStyle(sheet, "E3", "E4", must(book.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")}))))
	}
	var content bytes.Buffer
	must(0, book.Write(&content))
	return content.String()
}

func TestAnswersAndCorrectionsStayWithTheirTable(t *testing.T) {
	inBoth(t, func(v *visit) {
		v.uploadText("weeks.xlsx", weeks()).await("asking").click("#choices >> Week 1").click("#choices >> Hours").costs("3 EUR")
		v.want(`$$('[data-key="E3"]')`, "2027-03-02 00:00").click(cell("E3")).keys("2027-03-02 00:00{Enter}").costs("3 EUR")
		v.click(cell("A3")).keys("Spelt{Enter}").costs("3 EUR").click("#jobs tbody tr").says("#viewer", "1 EUR/h")

		v.click("#tabs >> Week 2").click("#table-actions >> as the jobs").await("asking").click("#choices >> Minutes").costs("0 EUR")
		v.want(`$$("#status-more") + $$('[data-key="A3"]')`, "No plan is cheaper.Rye")
		v.click("#tabs >> Week 1").click("#table-actions >> as the jobs").costs("3 EUR").want(`$$('[data-key="A3"]')`, "Spelt")

		v.uploadText("photo.pdf", "%PDF-1.7").says("#notice", "PDF").costs("3 EUR")
		v.click("#menu summary").click("#examples >> Eight jobs").says("#notice", "not lost")
		v.uploadText("weeks.xlsx", weeks()).await("asking").want(`$$('[data-key="A3"]')`, "Spelt").click("#notice >> same answers").costs("3 EUR")

		// The second shift is on weekdays too, so the job ends on Monday.
		v.uploadText("long.csv", "Start,2027-03-05 06:00\nJob,Duration,Due\nLong,24h,2027-03-05 22:00\n").costs("8")
		v.enter("#hours", "Mon-Fri 06:00-14:00; 14:00-22:00").says("#jobs", "Mon 8 Mar 14:00")
	})
}
