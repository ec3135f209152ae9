package modelfile

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/cddsolve/cddsolve/formulations/internal/lp"
)

// WriteLP writes the CPLEX LP format.
func (f *File) WriteLP(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, comment := range f.comments {
		fmt.Fprintf(out, "\\ %s\n", comment)
	}
	// Listing the zero costs too declares the columns in the model's order.
	objective := make([]lp.Term, len(f.columns))
	for j, c := range f.columns {
		objective[j] = lp.Term{Column: j, Coefficient: c.Cost}
	}
	fmt.Fprint(out, "Minimize\n cost:")
	f.writeSum(out, objective)
	fmt.Fprint(out, "\nSubject To\n")
	relations := map[sense]string{atLeast: ">=", atMost: "<=", equal: "="}
	for _, r := range f.rows {
		fmt.Fprintf(out, " %s:", r.name)
		f.writeSum(out, r.terms)
		fmt.Fprintf(out, " %s %s\n", relations[r.sense], number(r.side))
	}
	fmt.Fprint(out, "Bounds\n")
	for _, c := range f.columns {
		if !c.binary {
			fmt.Fprintf(out, " %s <= %s <= %s\n", number(c.Lower), c.name, number(c.Upper))
		}
	}
	heading := "Binary\n"
	for _, c := range f.columns {
		if c.binary {
			fmt.Fprintf(out, "%s %s\n", heading, c.name)
			heading = ""
		}
	}
	fmt.Fprint(out, "End\n")
	return out.Flush()
}

func (f *File) writeSum(out *bufio.Writer, terms []lp.Term) {
	const termsOnLine = 4 // keeps a line within the format's 255 characters
	for k, term := range terms {
		if k > 0 && k%termsOnLine == 0 {
			fmt.Fprint(out, "\n  ")
		}
		sign := '+'
		if term.Coefficient < 0 {
			sign = '-'
		}
		fmt.Fprintf(out, " %c %s %s", sign, number(math.Abs(term.Coefficient)), f.columns[term.Column].name)
	}
}
