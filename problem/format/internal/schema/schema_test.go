package schema

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	for title, want := range map[string]string{
		"processingTime_j": "processing time j", "Échéance (jours)": "echeance", "ＤＵＥ-date": "due date", "(min)": "min", "": "",
	} {
		if got := strings.Join(Words(title), " "); got != want {
			t.Errorf("%q: got %q, want %q", title, got, want)
		}
	}
}

func TestOfSchedules(t *testing.T) {
	for want, titles := range map[Role][]string{
		Name: {"Job", "task_id"}, Start: {"Start (h)", "start_min", "S_j", "begin in hours"}, StartAt: {"start_at", "Start date"},
		End: {"Finish", "C"}, Machine: {"Machine", "Line"}, Cost: {"cost_eur"}, Rank: {"Sequence"}, None: {"Customer", "C D S"},
	} {
		for _, title := range titles {
			if got := Schedules.Of(title).Role; got != want {
				t.Errorf("%q: got %v, want %v", title, got, want)
			}
		}
	}
}

func TestMatch(t *testing.T) {
	m := Choice{}.Match([]string{"id", "from", "Job", "Start"}, Schedules.Of)
	if m.Err != nil || m.Layout[Name] != 2 || m.Layout[Start] != 3 || m.Known != 2 {
		t.Errorf("the better headings do not win: %+v", m)
	}
	rivals := []string{"Job", "Start", "Begin"}
	if m := (Choice{}).Match(rivals, Schedules.Of); m.Err == nil || !strings.Contains(m.Err.Error(), `both "Start" and "Begin"`) {
		t.Errorf("got %v for rivals", m.Err)
	}
	choice, _ := ParseChoice("start=begin", Schedules.Of)
	if m := choice.Match(rivals, Schedules.Of); m.Err != nil || m.Layout[Start] != 2 {
		t.Errorf("the user's word does not settle it: %+v", m)
	}
}

func TestChoice(t *testing.T) {
	titles := []string{"Part", "Saw (min)", "Cost, late", "x", "x"}
	for text, want := range map[string][]Pick{
		"name,-,start":             {{Name, "", 0}, {None, "", 1}, {Start, "", 2}},
		"length@Saw=saw, due-to=5": {{Length, "Saw", 1}, {DueTo, "", 4}},
	} {
		choice, err := ParseChoice(text, Schedules.Of)
		if got, other := choice.Picks(titles); err != nil || other != nil || !slices.Equal(got, want) {
			t.Errorf("%q: got %v, %v, %v", text, got, err, other)
		}
	}
	for text, want := range map[string]string{
		"name,start=2": "mixes", "name,name": "given twice", "tint": "no column's role", "name=x": "two columns are headed", "name=y": "no column is headed",
	} {
		choice, err := ParseChoice(text, Schedules.Of)
		if err == nil {
			_, err = choice.Picks(titles)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWithKeepsEarlierAnswersAndAvoidsAwkwardHeadings(t *testing.T) {
	titles := []string{"Part", "Saw (min)", "Cost, late", "x", "x"}
	choice, _ := ParseChoice("name=Part,setup=4", Schedules.Of)
	got := choice.With(titles, Pick{Role: Setup, Column: 1}, Pick{Role: Beta, Column: 2}, Pick{Column: 4})
	if want := "name=Part,setup=Saw (min),beta=3,ignore=5"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryListOfWordsIsFilled(t *testing.T) {
	lists := reflect.ValueOf(Vocabulary)
	for field, list := range lists.Fields() {
		for word := range strings.FieldsSeq(list.String()) {
			if Key(word) != word && Key(word) != "" && field.Name != "Sum" {
				t.Errorf("%s has %q, and Key would give %q", field.Name, word, Key(word))
			}
		}
		if !strings.HasPrefix(list.String(), " ") {
			t.Errorf("words.txt lacks the list %s", field.Name)
		}
	}
}

func TestFieldsAreCompleteAndApart(t *testing.T) {
	seen := map[string]bool{}
	for role := range (^Table(0)).Roles() {
		f := role.Field()
		if f.Label == "" || f.Help == "" || seen[f.Name] || (f.Set == nil) != (f.Get == nil) {
			t.Errorf("%s is declared twice, or lacks its label, its help or half of its place", f.Name)
		}
		seen[f.Name] = true
		for _, in := range []Table{Jobs, Machines, Changeovers, Calendar} {
			for key := range strings.FieldsSeq(f.headings(in)[Clear] + f.headings(in)[Vague]) {
				if got := in.Of(key).Role; got != role && (role != Machine || got != Group) {
					t.Errorf("the heading %q of %v is taken for %v", key, role, got)
				}
			}
		}
	}
}
