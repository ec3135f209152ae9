package modelfile

import (
	"bufio"
	"fmt"
	"io"
)

// WriteMPS writes the free MPS format.
func (f *File) WriteMPS(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, comment := range f.comments {
		fmt.Fprintf(out, "* %s\n", comment)
	}
	fmt.Fprintf(out, "NAME %s\nROWS\n N cost\n", f.name)
	for _, r := range f.rows {
		fmt.Fprintf(out, " %c %s\n", r.sense, r.name)
	}
	fmt.Fprint(out, "COLUMNS\n")
	f.writeColumns(out)
	fmt.Fprint(out, "RHS\n")
	for _, r := range f.rows {
		if r.side != 0 {
			fmt.Fprintf(out, " RHS %s %s\n", r.name, number(r.side))
		}
	}
	fmt.Fprint(out, "BOUNDS\n")
	for _, c := range f.columns {
		if c.Lower != 0 {
			fmt.Fprintf(out, " LO BOUND %s %s\n", c.name, number(c.Lower))
		}
		fmt.Fprintf(out, " UP BOUND %s %s\n", c.name, number(c.Upper))
	}
	fmt.Fprint(out, "ENDATA\n")
	return out.Flush()
}

func (f *File) writeColumns(out *bufio.Writer) {
	const integersBegin, integersEnd = " MARKER 'MARKER' 'INTORG'\n", " MARKER 'MARKER' 'INTEND'\n"
	type entry struct {
		row   int
		value float64
	}
	entries := make([][]entry, len(f.columns))
	for i, r := range f.rows {
		for _, term := range r.terms {
			entries[term.Column] = append(entries[term.Column], entry{i, term.Coefficient})
		}
	}
	for j, c := range f.columns {
		if c.binary && (j == 0 || !f.columns[j-1].binary) {
			fmt.Fprint(out, integersBegin)
		}
		fmt.Fprintf(out, " %s cost %s\n", c.name, number(c.Cost))
		for _, e := range entries[j] {
			fmt.Fprintf(out, " %s %s %s\n", c.name, f.rows[e.row].name, number(e.value))
		}
		if c.binary && (j == len(f.columns)-1 || !f.columns[j+1].binary) {
			fmt.Fprint(out, integersEnd)
		}
	}
}
