package template

import (
	"strings"
	"time"

	"github.com/cddsolve/cddsolve/problem/format/internal/clock"
	"github.com/cddsolve/cddsolve/problem/format/internal/encode"
	"github.com/cddsolve/cddsolve/problem/format/internal/number"
	"github.com/cddsolve/cddsolve/problem/format/internal/schema"
)

// factory returns a joinery that cuts and paints four orders.
func factory(monday clock.Time) []sheet {
	const day, hour = 24 * 3600, 3600
	// A cell such as "@2 14" is 14:00 two days after the Monday.
	rows := func(lines ...string) (rows [][]encode.Field) {
		for _, line := range lines {
			var row []encode.Field
			for text := range strings.SplitSeq(line, "|") {
				field := encode.Words(text)
				if value, err := number.Plain(text); err == nil {
					field = encode.Exact(value)
				} else if days, hours, isMoment := strings.Cut(strings.TrimPrefix(text, "@"), " "); isMoment && text[0] == '@' {
					d, _ := number.Whole(days)
					h, _ := number.Whole(hours)
					field = encode.Moment(monday+clock.Time(d*day+h*hour), true)
				} else if text == "" {
					field = encode.Field{}
				}
				row = append(row, field)
			}
			rows = append(rows, row)
		}
		return rows
	}
	whose := column{role: schema.Machine, help: "The machine or work centre that the row is for. Without it: all."}
	date := func(days clock.Time) string { return (monday + days*day).UTC().Format(time.DateOnly) }
	return []sheet{{
		name: "Orders", kind: schema.Jobs, above: rows("Start|@0 6", ""),
		help: "A row for each order, below the time at which the plan starts. Every other sheet is optional: without routings, add a Duration here.",
		columns: []column{
			{role: schema.Name, heading: "Order"}, {heading: "Product", help: "It picks the order's steps from the sheet Routings."},
			{heading: "Customer", help: "It picks the order's costs from the sheet Customers."}, {role: schema.Quantity}, {role: schema.Family},
			{role: schema.Due}, {role: schema.Release}, {role: schema.HardDeadline}, {role: schema.After},
		},
		rows: rows("A-101|Shelf|School|40|White|@1 12|||", "A-102|Stool|Hotel|24|Green|@1 10||@3 14|", "A-103|Shelf|Hotel|30|Green|@2 10|@0 10||",
			"A-104|Stool|School|12|White|@2 14|||A-101"),
	}, {
		name: "Routings", help: "The steps of each product. An order gets them at its own quantity.",
		columns: []column{
			{heading: "Product", help: "As on the sheet Orders."}, {role: schema.Step}, {role: schema.Operation}, {role: schema.Group},
			{role: schema.Setup, unit: "min"}, {role: schema.Piece, unit: "min"},
			{role: schema.Wait, unit: "working hours", help: schema.Wait.Field().Help + " Write clock hours in the heading if it goes on at night."},
		},
		rows: rows("Shelf|10|Cut|Sawing|30|6|", "Shelf|20|Paint|Painting|0|6|2", "Shelf|30|Pack|Packing|0|1.5|",
			"Stool|10|Cut|Sawing|30|10|", "Stool|20|Paint|Painting|0|7.5|"),
	}, {
		name: "Machines", kind: schema.Machines, help: "A row for each machine.",
		columns: []column{
			{role: schema.Machine, help: "Its name."}, {role: schema.Group}, {role: schema.Hours}, {role: schema.ExtraHours}, {role: schema.DaysOff},
			{role: schema.Mounted},
		},
		rows: rows("Panel saw|Sawing|Mon-Fri 06:00-14:00|||", "Band saw|Sawing|Mon-Fri 06:00-10:00||"+date(1)+"|",
			"Booth|Painting|Mon-Fri 08:00-12:00,13:00-17:00|"+date(5)+" 08:00-12:00||White", "Bench|Packing|Mon-Fri 08:00-16:00|||"),
	}, {
		name: "Changeovers", kind: schema.Changeovers, help: "What it takes to go from one family to another. A pair that is not listed is free.",
		columns: []column{
			{role: schema.From, help: "The family that ran last, or any."}, {role: schema.To, help: "The family that runs next, or any."},
			{role: schema.ChangeTime, unit: "min"}, {role: schema.ChangeCost, unit: "EUR"},
			whose,
		},
		rows: rows("White|Green|30|10|Booth", "Green|White|60|25|Booth"),
	}, {
		name: "Calendar", kind: schema.Calendar, help: "A job pauses over a holiday, and never runs across a stop. A shift adds to the working hours.",
		columns: []column{
			whose,
			{role: schema.From, help: "When it begins: a date, perhaps with a time."}, {role: schema.To, help: "When it ends. A date alone includes that day."},
			{role: schema.Reason},
		},
		rows: rows("Panel saw|@1 6|@1 8|Service", "|"+date(4)+"|"+date(4)+"|Holiday"),
	}, {
		name: "Customers", help: "A look-up table: its other columns count as those of each order with the same customer.",
		columns: []column{
			{heading: "Customer", help: "As on the sheet Orders."}, {role: schema.Alpha, unit: "EUR/h"}, {role: schema.Beta, unit: "EUR/h"},
		},
		rows: rows("School|0|6", "Hotel|0|20"),
	}}
}
