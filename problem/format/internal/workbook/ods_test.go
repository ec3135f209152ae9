package workbook

import (
	"strings"
	"testing"

	"github.com/cddsolve/cddsolve/internal/testkit/ziptest"
)

const documentStylesXML = `
	<n:number-style s:name="hours"><n:number n:decimal-places="1"/><n:text> h</n:text></n:number-style>
	<n:number-style s:name="padded"><n:number n:decimal-places="0" n:min-integer-digits="4"/></n:number-style>
	<n:currency-style s:name="gain"><n:number/><n:currency-symbol>€</n:currency-symbol><n:text>/h</n:text></n:currency-style>
	<n:currency-style s:name="money"><n:text>-</n:text><n:number/><s:map s:condition="value()&gt;=0" s:apply-style-name="gain"/></n:currency-style>
	<n:time-style s:name="clock"><n:hours/><n:text>:</n:text><n:minutes/></n:time-style>
	<n:time-style s:name="long" n:truncate-on-overflow="false"><n:hours/><n:text>:</n:text><n:minutes/></n:time-style>
	<s:style s:name="H" s:family="table-cell" s:data-style-name="hours"/>
	<s:style s:name="Heir" s:family="table-cell" s:parent-style-name="H"/>
	<s:style s:name="Circle" s:family="table-cell" s:parent-style-name="Circle"/>
	<s:style s:name="P" s:family="table-cell" s:data-style-name="padded"/>
	<s:style s:name="M" s:family="table-cell" s:data-style-name="money"/>
	<s:style s:name="C" s:family="table-cell" s:data-style-name="clock"/>
	<s:style s:name="L" s:family="table-cell" s:data-style-name="long"/>
	<s:style s:name="H" s:family="table"><s:table-properties t:display="false"/></s:style>`

func ods(t testing.TB, rows string) string {
	return ziptest.Of(t, map[string]string{
		"mimetype":    spreadsheetType,
		"styles.xml":  `<o:styles>` + documentStylesXML + `</o:styles>`,
		"content.xml": `<o:spreadsheet><t:table t:name="S">` + rows + `</t:table></o:spreadsheet>`,
	})
}

// short spells out the long names of OpenDocument.
var short = strings.NewReplacer("<row", "<t:table-row", "</row", "</t:table-row", "<cell", "<t:table-cell", "</cell", "</t:table-cell",
	" float=", ` o:value-type="float" o:value=`, " time=", ` o:value-type="time" o:time-value=`, " style=", " t:style-name=",
	" times=", " t:number-columns-repeated=", " again=", " t:number-rows-repeated=")

var documentCases = map[string]struct{ rows, want string }{
	"formats": {
		`<t:table-column t:default-cell-style-name="Heir"/><row><cell float="1.5" times="2"/><cell float="42" style="P"/><cell float="2" style="M"/>` +
			`<cell time="PT06H00M00S" style="C"/><cell time="PT25H30M00S" style="L"/><cell float="1" style="Circle"/>` +
			`<cell o:value-type="date" o:date-value="2027-03-01"/><cell o:value-type="currency" o:currency="CHF" o:value="3"/></row>`,
		"1: #1.5 h|#1.5|#0042|#2 €/h|T06:00:00|E25:30:00|#1|D2027-03-01|#3 CHF",
	},
	"text": {
		`<row><cell> <o:annotation><x:p>note</x:p></o:annotation> <x:p>a <x:s x:c="2"/><x:span>b</x:span>c</x:p> <x:p>d</x:p></cell>` +
			`<cell t:formula="of:=1"/><cell t:formula="of:=A1"><x:p/></cell></row>`,
		"1: a   bc\nd|=(formula)",
	},
	"repeats": {
		`<row again="2"><cell times="16384"/></row><t:table-row-group><row again="2" t:visibility="filter"><cell times="2"/><cell float="1"/>` +
			`<cell times="16000"/></row></t:table-row-group><row again="1048000"><cell times="16384"/></row>`,
		"3: ||#1|(hidden)\n4: ||#1|(hidden)",
	},
	"merged": {
		`<row><cell float="1" t:number-rows-spanned="2" t:number-columns-spanned="2"/><t:covered-table-cell float="9"/></row>` +
			`<row><t:covered-table-cell times="2"/><cell float="3"/></row>`,
		"1: #1|<#1\n2: ^#1|<#1|#3",
	},
	"sums": {
		`<row again="2"><cell float="1" times="2"/></row><row><cell float="2" t:formula="of:=SUBTOTAL(103;[.B1:.B2])"/><cell float="2" t:formula="of:=SUM([.B1:.B2])"/></row>`,
		"1: #1|#1\n2: #1|#1",
	},
	"another epoch": {
		`</t:table><t:null-date t:date-value="1904-01-01"/><t:table t:name="T"><row><cell time="PT1079652H00M00S" style="C"/></row>`,
		"sheet T, hidden false\n1: D2027-03-01 12:00:00",
	},
	"a date with a zone": {`<row><cell o:value-type="date" o:date-value="2027-03-01-05:00"/><cell o:value-type="percentage" o:value="0.07"/></row>`, "1: D2027-03-01|#7 %"},
	"hidden sheet":       {`</t:table><t:table t:name="Old" style="H"><row><cell float="1"/></row>`, "sheet Old, hidden true\n1: #1"},
	"too wide":           {`<row><cell float="1" times="99999"/></row>`, "error: out of range"},
	"too blank":          {`<row again="9999999"><cell times="9999"/><cell><x:p> </x:p></cell></row>`, "error: too sparse"},
	"cut short":          {`<row><cell float="1">`, "error: damaged"},
}

func TestODS(t *testing.T) {
	for name, c := range documentCases {
		check(t, name, ods(t, short.Replace(c.rows)), c.want)
	}
	long := short.Replace(`<row again="7000"><cell times="20"><x:p>` + strings.Repeat("x", 30_000) + `</x:p></cell></row>`)
	check(t, "repeated text", ods(t, long), "error: too much text")
	check(t, "password", ziptest.Of(t, map[string]string{
		"mimetype": spreadsheetType, "content.xml": "\x00", "META-INF/manifest.xml": "<m:encryption-data/>",
	}), "error: password")
}

// FuzzODS holds that no sheet makes the reader panic, or give rows out of order.
func FuzzODS(f *testing.F) {
	for name, c := range documentCases {
		if name != "too blank" {
			f.Add(short.Replace(c.rows))
		}
	}
	f.Fuzz(func(t *testing.T, rows string) {
		sheets, _ := openDocument(`<t:table t:name="S">`+rows+`</t:table>`, documentStylesXML)
		for _, sheet := range sheets {
			top, _ := sheet.Top()
			for i, row := range top {
				if _, end := row.Span(); end == 0 || i > 0 && row.Line <= top[i-1].Line {
					t.Fatalf("row %d is blank or out of order", row.Line)
				}
			}
		}
	})
}
