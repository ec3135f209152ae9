package table

import "strings"

// Guard puts an apostrophe before text that a spreadsheet would run as a formula when it opens a CSV file. Text that
// merely looks guarded gets one too, so Unguard restores every text exactly.
func Guard(text string) string {
	if risky(text) {
		return "'" + text
	}
	return text
}

// Unguard undoes Guard.
func Unguard(text string) string {
	if strings.HasPrefix(text, "'") && risky(text) {
		return text[1:]
	}
	return text
}

func risky(text string) bool {
	for _, r := range text {
		if r != '\'' && r != ' ' {
			return strings.ContainsRune("=+-@\t\r\n＝＋－＠", r)
		}
	}
	return false
}
