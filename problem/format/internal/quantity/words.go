package quantity

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A term is what one word of a unit means.
type term struct {
	Unit
	// weak marks a word that also has other uses, such as the j of p_j. It counts beside a number, in brackets and
	// after "per", but not as the bare last word of a heading.
	weak bool
}

// terms is keyed by words as Fold makes them. In each list, the words after "|" are weak.
var terms = func() map[string]term {
	all := map[string]term{}
	add := func(unit Unit, list string) {
		weak := false
		for word := range strings.FieldsSeq(list) {
			if weak = weak || word == "|"; word == "|" {
				continue
			}
			if all[Fold(word)] = (term{unit, weak}); unit.Other != "" {
				all[Fold(word)] = term{Unit{Other: word}, weak}
			}
		}
	}
	add(Unit{Time: Millisecond}, "ms msec msecs millis millisecond milliseconds millisekunden")
	add(Unit{Time: Second}, "s sec secs second seconds sekunde sekunden seconde secondes seconden segundo segundos "+
		"secondo secondi sekund sekunder sekundy 秒 сек секунд | sek seg с")
	add(Unit{Time: Minute}, "min mins minute minutes minuten minuut minuto minutos minuti minut minuty minuter minutter "+
		"dakika 分 分钟 分鐘 분 мин минут минуты | mn dk")
	add(Unit{Time: Minute, MayBeMetres: true}, "| m")
	add(Unit{Time: Hour}, "h hh hr hrs hour hours std stdn stunde stunden heure heures hora horas ore uur uren godz godzin "+
		"godzina godziny godzinę timme timmar hodin saat 時間 小时 小時 시간 час часа часов часы manhours | ora hod hs tim timer ч")
	add(Unit{Time: Day}, "day days tage tagen jour jours días dias giorni dagen dagar dage dni workday workdays arbeitstag "+
		"arbeitstage werktag werktage дней дня | d j diem tag tg día dia giorno gg dag dzień gün 日 天 일 день дн")
	add(Unit{Time: Week}, "week weeks wks wochen semaines semanas settimane weken | w wk woche semaine semana settimana 週 周")
	add(Unit{Time: Shift}, "shifts schichten turnos turni | shift schicht turno")
	add(Unit{Time: Slot}, "| slot slots")
	add(Unit{Time: Fortnight}, "fortnight fortnights")
	add(Unit{Time: Quarter}, "| quarter quarters quartal")
	add(Unit{Time: Month}, "months monate monaten meses mesi | month mo mth monat mois mes mese")
	add(Unit{Time: Year}, "years jahre jahren años anni | year yr yrs jahr an ans année año anno annum")
	add(Unit{Pieces: true}, "pcs pieces stk stück piezas pezzi stuks szt шт | pc pce piece ea each unit units item items part "+
		"parts st stck teil teile einheit pieza pza pz pezzo unidad unidades ud uds unité unités peça peças stuk 個 个 件")
	add(Unit{Other: "?"}, "mm cm km µm inch inches ft feet yd metre metres meter meters kg kgs lb lbs oz tonnes tons ml "+
		"litres liters kWh | in g mg t ton tonne gram grams l litre liter gal m² m³ mm² cm² cm³ sqm kW % percent °C °F rpm bar psi "+
		"pallet pallets box boxes batch batches lot lots мм кг")
	for code, list := range map[Currency]string{
		"EUR": "€ eur euro euros", "$": "$ dollar dollars", "USD": "usd us$", "GBP": "£ gbp", "CHF": "chf | sfr fr franken",
		"¥": "¥", "JPY": "jpy yen 円", "CNY": "cny rmb yuan 元", "INR": "₹ inr rupees | rs", "KRW": "₩ krw 원", "kr": "| kr",
		"NOK": "nok", "DKK": "dkk", "PLN": "pln zł", "CZK": "czk kč", "HUF": "huf", "BRL": "brl r$", "MXN": "mxn",
		"CAD": "c$ ca$ | cad", "AUD": "aud a$ au$", "NZD": "nzd nz$", "RUB": "₽ руб | rub", "TRY": "₺ | tl", "THB": "฿ thb บาท",
		"ILS": "₪", "UAH": "₴", "VND": "₫", "PHP": "₱", "NGN": "₦", "ZAR": "zar",
	} {
		add(Unit{Currency: code}, list)
	}
	return all
}()

// factors are the words that scale a currency, as in k€ or "cents".
var factors = map[string]Fraction{
	"k": Whole(1000), "thousand": Whole(1000), "thousands": Whole(1000), "tsd": Whole(1000), "mio": Whole(1_000_000),
	"million": Whole(1_000_000), "millions": Whole(1_000_000),
	"hundred": Whole(100), "dozen": Whole(12), "dozens": Whole(12), "doz": Whole(12),
	"cent": Ratio(1, 100), "cents": Ratio(1, 100), "ct": Ratio(1, 100), "¢": Ratio(1, 100), "pence": Ratio(1, 100),
}

// adverbs say "per" and the unit in one word.
var adverbs = map[string]TimeUnit{
	"hourly": Hour, "stundlich": Hour, "horaire": Hour, "horaria": Hour, "oraria": Hour,
	"daily": Day, "taglich": Day, "tagliche": Day, "journalier": Day, "journaliere": Day, "diaria": Day, "diario": Day,
	"giornaliera": Day, "giornaliero": Day, "weekly": Week, "wochentlich": Week, "hebdomadaire": Week, "semanal": Week,
	"monthly": Month, "monatlich": Month, "mensuel": Month, "mensual": Month, "yearly": Year, "annual": Year, "jahrlich": Year,
}

func isPer(word string) bool { return among(word, " / per pro je par por pr na za al в за ") }

// isFiller reports whether a word may stand in a unit and add nothing to it.
func isFiller(word string) bool {
	return among(word, " in en em a an the of working work business decimal ouvre ouvres ")
}

func among(word, list string) bool { return strings.Contains(list, " "+word+" ") }

// Fold returns a word in lower case, without accents, and with full-width and raised characters made plain.
func Fold(word string) string {
	if !strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToLower(word)
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(word))
}

// A token is a word, a run of digits or a sign, and where it begins in its text.
type token struct {
	text, key string
	at        int
}

// tokensOf splits a text. Spaces, underscores, points and hyphens only separate, and a capital begins a word in camelCase.
func tokensOf(text string) []token {
	var tokens []token
	for at := 0; at < len(text); {
		first, size := utf8.DecodeRuneInString(text[at:])
		end := at + size
		for previous := first; end < len(text); {
			next, size := utf8.DecodeRuneInString(text[end:])
			if !continues(previous, next) && !isTerm(text[at:end+size]) {
				break
			}
			previous, end = next, end+size
		}
		if !unicode.IsSpace(first) && !strings.ContainsRune("_.-,'’", first) {
			tokens = append(tokens, token{text[at:end], Fold(text[at:end]), at})
		}
		at = end
	}
	return tokens
}

func continues(previous, next rune) bool {
	if unicode.IsDigit(previous) {
		return unicode.IsDigit(next)
	}
	return unicode.In(previous, unicode.L, unicode.Mn) && unicode.In(next, unicode.L, unicode.Mn) &&
		(!unicode.IsLower(previous) || !unicode.IsUpper(next))
}

// isTerm keeps together the few words that mix kinds of characters, such as R$, m² and kWh.
func isTerm(word string) bool {
	t, known := terms[Fold(word)]
	return known && (t.Other != "" || t.Currency != "")
}
