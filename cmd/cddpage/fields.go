package main

// field is the control of one setting.
type field struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	Hint  string `json:"hint"`  // what to type
	Group string `json:"group"` // "" for those that are always on show
	// Options make it a list to choose from. The first stands for no setting.
	Options  []option `json:"options,omitempty"`
	Repeated bool     `json:"repeated"`
	Picker   string   `json:"picker"` // the type of the input that picks a value, or ""
}

type option struct {
	Value string `json:"value"`
	Label string `json:"label"`
}

// options takes each value and then its label.
func options(unset string, pairs ...string) []option {
	all := []option{{"", unset}}
	for i := 0; i+1 < len(pairs); i += 2 {
		all = append(all, option{pairs[i], pairs[i+1]})
	}
	return all
}

type fieldsReply struct {
	Fields []field `json:"fields"`
}

func listFields(nothing) (fieldsReply, error) { return fieldsReply{fields()}, nil }

func fields() []field {
	const (
		costs, after, changeovers, reading, search = "Costs", "The day after", "Changeovers and waits", "Reading the sheet", "The search"
		asSheet, moment                            = "As in the sheet", "datetime-local"
	)
	return []field{
		{Name: "start", Label: "Start", Picker: moment, Hint: "When work can begin: 2027-03-01 06:00, or now"},
		{Name: "hours", Label: "Working hours", Repeated: true, Hint: "Such as Mon-Fri 08:00-12:00,13:00-17:00"},
		{Name: "break", Label: "Breaks", Repeated: true, Hint: "20..25, or 2027-03-02 08:00..12:00@Saw"},
		{Name: "holiday", Label: "Holidays", Repeated: true, Picker: "date", Hint: "2027-03-08, or 2027-12-24..2027-12-31"},
		{Name: "machines", Label: "Machines", Hint: "How many, or their names: Saw,Mill"},
		{Name: "due-date", Label: "Due date", Picker: moment, Hint: "One for all jobs: 2027-03-05 14:00, 8h, or 8h..9h"},

		{Name: "early-cost", Label: "Early cost", Group: costs, Hint: "For each job without its own: 2, or 5/day"},
		{Name: "late-cost", Label: "Late cost", Group: costs, Hint: "For each job without its own: 10, or 40/day"},
		{Name: "lateness", Label: "Hours that cost", Group: costs, Options: options("As usual", "working", "Working hours", "calendar", "Every hour of the clock")},
		{Name: "priority", Label: "Priorities", Group: costs, Options: options(asSheet, "rank", "1 is the most urgent", "weight", "A higher number is more urgent")},
		{Name: "makespan", Label: "Goal", Group: costs, Options: options("The least cost", "true", "End all work as early as possible")},
		{Name: "due-factor", Label: "Due factor", Group: costs, Hint: "The due date as a share of all the work: 0.4"},

		{Name: "frozen-until", Label: "Frozen until", Group: after, Picker: moment, Hint: "Jobs planned before then stay put: 4h, or 2027-03-02 14:00"},
		{Name: "switch-cost", Label: "Cost of another machine", Group: after, Hint: "For each job that changes its machine: 20"},
		{Name: "move-cost", Label: "Cost of another start", Group: after, Hint: "For moving a job either way: 5/h"},
		{Name: "pin", Label: "Pinned jobs", Group: after, Repeated: true, Hint: "Drag a job in the chart, or type Shelf=2027-03-02 08:00@Saw"},
		{Name: "running", Label: "Running jobs", Group: after, Repeated: true, Hint: "With its end and machine: Shelf=2027-03-02 10:30@Saw"},
		{Name: "done", Label: "Finished steps", Group: after, Repeated: true, Hint: "As the plan names them: M-205 / Cut"},
		{Name: "set-up-for", Label: "Machines are set up for", Group: after, Repeated: true, Hint: "A family and a machine: White@Booth"},

		{Name: "changeover", Label: "Changeover time", Group: changeovers, Hint: "One time between any two families: 30min"},
		{Name: "changeover-cost", Label: "Changeover cost", Group: changeovers, Hint: "The price of that time: 60/h"},
		{Name: "changeover-combine", Label: "If several things change", Group: changeovers, Options: options("As usual", "longest", "The longest time counts", "sum", "The times add up")},
		{Name: "mounted", Label: "Mounted family", Group: changeovers, Hint: "What every machine is set up for, or none"},
		{Name: "waits", Label: "Waits", Group: changeovers, Options: options(asSheet, "clock", "Go on in closed hours", "working", "Count working time")},

		{Name: "instance", Label: "Job list", Group: reading, Hint: "Which of the file's lists to plan, from 1"},
		{Name: "unit", Label: "Unit of time", Group: reading, Hint: "For numbers that state none", Options: options(asSheet, "s", "Seconds", "min", "Minutes", "h", "Hours", "d", "Days")},
		{Name: "dates", Label: "Order of dates", Group: reading, Options: options(asSheet, "dmy", "Day/month/year", "mdy", "Month/day/year", "ymd", "Year/month/day")},
		{Name: "decimal", Label: "Decimal mark", Group: reading, Options: options(asSheet, "point", "Point: 1.5", "comma", "Comma: 1,5")},
		{Name: "separator", Label: "Separator", Group: reading, Options: options(asSheet, "comma", "Comma", "semicolon", "Semicolon", "tab", "Tab", "space", "Space")},
		{Name: "encoding", Label: "Character set", Group: reading, Hint: "If names look garbled: windows-1251"},
		{Name: "columns", Label: "Columns", Group: reading, Hint: "What the lists above the columns say: length=Hours"},

		{Name: "time-limit", Label: "Time limit", Group: search, Hint: "30s or 5m. A factory has 60s unless you give one; 0 is none"},
		{Name: "gap", Label: "Good enough gap", Group: search, Hint: "Stop once no plan can be this much cheaper: 1%"},
		{Name: "method", Label: "Method", Group: search, Hint: "For research: one method alone, such as f3"},
	}
}

// fieldOf returns the zero field for a setting that has none.
func fieldOf(name string) field {
	for _, f := range fields() {
		if f.Name == name {
			return f
		}
	}
	return field{}
}
