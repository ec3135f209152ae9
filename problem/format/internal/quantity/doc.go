// Package quantity reads numbers together with their units, and converts them exactly.
//
// A quantity is a Fraction and a Unit. A length is a quantity of time, such as 90 min. A rate is a price for each unit
// of time, such as 2 €/h. A unit may stand in a cell (Parse), in a heading (InHeading), in a row of its own (ParseUnit)
// or in a workbook's number format (package numfmt). Quantity.Under joins a cell's unit to its column's.
//
// The errors of this package complete a sentence that begins with the text of the cell.
package quantity
