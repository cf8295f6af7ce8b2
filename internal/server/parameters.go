package server

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/precedent-mt/precedent"
)

// memoryOf returns the memory that a request to /v1 names.
func (s *Server) memoryOf(r *http.Request) (*precedent.Memory, error) {
	query := r.URL.Query()
	return s.store.Memory(query.Get("from"), query.Get("to"))
}

func checkRange(name string, value, least, most int) error {
	if value < least || value > most {
		return badRequest("%s must lie between %d and %d", name, least, most)
	}
	return nil
}

// parseNumber reads a parameter that may be left out, and is then 0.
func parseNumber(name, value string) (uint32, error) {
	n, err := strconv.ParseUint(value, 10, 32)
	if value != "" && (err != nil || n == 0) {
		return 0, badRequest("%s must be a whole number above 0", name)
	}
	return uint32(n), nil
}

// checkChoice lets the value be left out.
func checkChoice(name, value string, choices ...string) error {
	if value != "" && !slices.Contains(choices, value) {
		return badRequest("%s must be one of %s", name, strings.Join(choices, ", "))
	}
	return nil
}

// checkTexts holds the texts of a request to the limits.
func checkTexts(texts ...string) error {
	if len(texts) > maxTexts {
		return tooLarge("a request may have %d texts, and this has %d; send it in parts", maxTexts, len(texts))
	}
	for _, text := range texts {
		if len(text) > maxText {
			return tooLarge("a text may have %d bytes, and one has %d; send it in parts", maxText, len(text))
		}
		if !utf8.ValidString(text) {
			return badRequest("a text is not in UTF-8")
		}
	}
	return nil
}
