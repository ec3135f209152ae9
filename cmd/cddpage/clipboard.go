package main

import "strings"

// splitClipboard cuts what a spreadsheet has copied into rows and cells. It is not quite CSV: blank rows count, and Excel
// puts a cell in quotes only if it holds a line break or a tab, so that any other quotes are part of the text.
func splitClipboard(text string) (rows [][]string) {
	text = strings.TrimSuffix(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") + "\n"
	for row := []string(nil); text != ""; {
		end := strings.IndexAny(text, "\t\n")
		cell := text[:end]
		if inner, length := quotedCell(text); length > 0 {
			cell, end = inner, length
		}
		if row = append(row, cell); text[end] == '\n' {
			rows, row = append(rows, row), nil
		}
		text = text[end+1:]
	}
	return rows
}

// quotedCell returns the cell in quotes with which a text begins and its length there, which is 0 if there is none.
func quotedCell(text string) (cell string, length int) {
	for i := 1; text[0] == '"' && i+1 < len(text); i++ {
		switch {
		case text[i] != '"':
		case text[i+1] == '"':
			i++
		case (text[i+1] == '\t' || text[i+1] == '\n') && strings.ContainsAny(text[1:i], "\t\n\""):
			return strings.ReplaceAll(text[1:i], `""`, `"`), i + 1
		default:
			return "", 0
		}
	}
	return "", 0
}
