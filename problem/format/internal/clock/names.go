package clock

import (
	"strings"

	"github.com/cddsolve/cddsolve/problem/format/internal/quantity"
)

// The names are English, German, French, Spanish, Italian, Portuguese and Dutch.
var (
	months = numbered(
		"january januar jänner janvier enero gennaio janeiro januari",
		"february februar février febrero febbraio fevereiro februari",
		"march märz maerz mrz mars marzo março maart mrt",
		"april avril abril aprile",
		"may mai mayo maggio maio mei",
		"june juni juin junio giugno junho",
		"july juli juillet julio luglio julho",
		"august août agosto augustus",
		"september septembre septiembre settembre setembro",
		"october oktober octobre octubre ottobre outubro",
		"november novembre noviembre novembro",
		"december dezember décembre diciembre dicembre dezembro",
	)
	weekdays = numbered(
		"monday montag mo lundi lunes lunedì segunda maandag",
		"tuesday dienstag tu di mardi martes martedì terça dinsdag",
		"wednesday weds mittwoch we mi mercredi miércoles mercoledì quarta woensdag",
		"thursday donnerstag th do jeudi jueves giovedì quinta donderdag",
		"friday freitag fr vendredi viernes venerdì sexta vrijdag",
		"saturday samstag sonnabend sa samedi sábado sabato zaterdag",
		"sunday sonntag su so dimanche domingo domenica zondag",
	)
)

// numbered maps each name to its place from 0, and so each start of three letters or more that only one place has.
func numbered(lists ...string) map[string]int {
	const shared = -1
	places := map[string]int{}
	for place, list := range lists {
		for name := range strings.FieldsSeq(quantity.Fold(list)) {
			for end := min(3, len(name)); end <= len(name); end++ {
				if other, taken := places[name[:end]]; taken && other != place {
					places[name[:end]] = shared
				} else {
					places[name[:end]] = place
				}
			}
		}
	}
	for name, place := range places {
		if place == shared {
			delete(places, name)
		}
	}
	return places
}

// isFiller reports whether a word may stand in a date and add nothing, as in "the 5th of March at".
func isFiller(word string) bool {
	return strings.Contains(" st nd rd th er o the of at on by t de del a las alle um om le el den feira ", " "+word+" ")
}
