package message

// Question is the cause of an error that belongs to a column, or that a setting would answer.
type Question struct {
	Err     error
	Column  int      // from 1, or 0
	Setting string   // the flag that the user must give a value of their own, such as "--start"
	Choices []Choice // complete answers
}

// Choice is one answer to a Question.
type Choice struct {
	Label string
	Flags []string // each flag, followed by its value
}

func (q *Question) Error() string { return q.Err.Error() }

func (q *Question) Unwrap() error { return q.Err }
