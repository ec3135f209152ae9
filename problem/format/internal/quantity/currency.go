package quantity

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

// Currency is an ISO 4217 code, or a sign such as "$" that several currencies share. It is empty if none is known.
type Currency string

// sharedSigns lists the currencies that each sign may stand for.
var sharedSigns = map[Currency][]Currency{
	"$":  {"USD", "CAD", "AUD", "NZD", "MXN", "SGD", "HKD", "ARS", "CLP", "COP", "TWD", "BRL"},
	"¥":  {"JPY", "CNY"},
	"kr": {"SEK", "NOK", "DKK", "ISK"},
}

// Meet returns the currency that both can be, and an error if there is none. The error is about other.
func (c Currency) Meet(other Currency) (Currency, error) {
	switch {
	case other == "" || c == other || slices.Contains(sharedSigns[other], c):
		return c, nil
	case c == "" || slices.Contains(sharedSigns[c], other):
		return other, nil
	}
	return c, fmt.Errorf("is in %s, while other costs are in %s; give all costs in one currency", other, c)
}

// Sign returns the usual short form, such as "€" for EUR.
func (c Currency) Sign() string {
	for sign, code := range map[string]Currency{"€": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW"} {
		if c == code {
			return sign
		}
	}
	return string(c)
}

// currencyOfCode reads any ISO code in capitals.
func currencyOfCode(word string) (Currency, bool) {
	if len(word) != 3 || word != strings.ToUpper(word) || word[0] == 'X' {
		return "", false
	}
	_, err := currency.ParseISO(word)
	return Currency(word), err == nil
}
