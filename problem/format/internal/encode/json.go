package encode

import (
	"encoding/json"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// AppendMembers writes the fields that are present, after an opening brace.
func AppendMembers(line []byte, keys []string, fields []Field) []byte {
	for i := range fields {
		if fields[i].kind == absentField {
			continue
		}
		if line[len(line)-1] != '{' {
			line = append(line, ',')
		}
		line = append(append(append(line, '"'), keys[i]...), `":`...)
		line = fields[i].append(line, AppendJSONString)
	}
	return line
}

// AppendJSONValue writes a field, and null if it is absent.
func AppendJSONValue(line []byte, f Field) []byte {
	if f.kind == absentField {
		return append(line, "null"...)
	}
	return f.append(line, AppendJSONString)
}

// AppendJSONString writes a quoted text.
func AppendJSONString(line []byte, text string) []byte {
	for _, r := range text {
		if r == '"' || r == '\\' || r == utf8.RuneError || !strconv.IsPrint(r) {
			return appendEscaped(line, text)
		}
	}
	return append(append(append(line, '"'), text...), '"')
}

// appendEscaped also escapes the control characters that JSON allows raw but a terminal would obey.
func appendEscaped(line []byte, text string) []byte {
	quoted, _ := json.Marshal(text) // a string always encodes
	for _, r := range string(quoted) {
		if unicode.IsControl(r) {
			line = fmt.Appendf(line, `\u%04x`, r)
		} else {
			line = utf8.AppendRune(line, r)
		}
	}
	return line
}
