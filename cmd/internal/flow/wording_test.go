package flow_test

import "testing"

func TestWordingFollowsTheUnits(t *testing.T) {
	const sheet = "Job,Duration (min),Early cost (€/min),Late cost (€/min)\nA,480,1,1\n"
	results, _ := solve(t, sheet, "start=2027-03-05 08:00", "hours=Mon-Fri 08:00-16:00", "due-date=2027-03-05")
	bare, _ := solve(t, twoJobs, "due-date=7..9")
	task := results[0].Task
	for _, c := range [][2]string{
		{task.Money(1234567), "1,234,567 EUR"},
		{task.Span(-123456), "-123,456 min"},
		{task.Figure("999.12345"), "999.12345"},
		{task.EndAt(480), "2027-03-05 16:00"},
		{task.StartAt(480), "2027-03-08 08:00"},
		{task.Title(), "jobs.csv, due date 2027-03-05 16:00"},
		{task.CertificateName(), "jobs-k1-d480.cert"},
		{bare[0].Money(1234567), "1234567"},
		{bare[0].Title(), "jobs.csv, due window 7..9"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
