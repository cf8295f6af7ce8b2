package text

import (
	"errors"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
)

// A Given is a stretch of a text, in bytes, whose translation comes with it.
type Given struct {
	Start, End   int
	Alternatives []Alternative
	// Forced says that one of them must be used; otherwise they compete with the memory's own.
	Forced bool
}

// An Alternative is one translation, with a probability above 0 and at most 1.
type Alternative struct {
	Text        string
	Probability float64
}

var (
	markupTag       = regexp.MustCompile(`<([\pL_][\w.:-]*)((?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))+)\s*>`)
	markupAttribute = regexp.MustCompile(`([\w:-]+)\s*=\s*("[^"]*"|'[^']*')`)
)

// ParseMarkup takes given translations out of a line, as Moses spells them:
//
//	das ist <np translation="a small house||a cottage" prob="0.8||0.2">ein kleines Haus</np>
//
// The tag may have any name, and "english" may stand for "translation", as in Koehn
// (2003). A tag with neither attribute is left in the text.
func ParseMarkup(line string, forced bool) (plain string, givens []Given, err error) {
	var b strings.Builder
	for {
		m := markupTag.FindStringSubmatchIndex(line)
		if m == nil {
			return b.String() + line, givens, nil
		}
		tag, name, rest := line[m[0]:m[1]], line[m[2]:m[3]], line[m[1]:]
		alternatives, err := parseAlternatives(line[m[4]:m[5]])
		if err != nil {
			return "", nil, fmt.Errorf("%s: %w", tag, err)
		}
		if alternatives == nil {
			b.WriteString(line[:m[1]])
			line = rest
			continue
		}
		source, after, closed := strings.Cut(rest, "</"+name+">")
		switch {
		case !closed:
			return "", nil, fmt.Errorf("%s is not closed; end the words that it translates with </%s>", tag, name)
		case strings.TrimSpace(source) == "":
			return "", nil, fmt.Errorf("%s holds no words; put it around those that it translates", tag)
		case markupTag.MatchString(source):
			return "", nil, fmt.Errorf("%s holds another tag; given translations cannot be nested", tag)
		}
		b.WriteString(line[:m[0]])
		givens = append(givens, Given{b.Len(), b.Len() + len(source), alternatives, forced})
		b.WriteString(source)
		line = after
	}
}

// mostAlternatives is far more than a decoder would try.
const mostAlternatives = 1000

func parseAlternatives(attributes string) (alternatives []Alternative, err error) {
	var translations, probabilities []string
	for _, m := range markupAttribute.FindAllStringSubmatch(attributes, -1) {
		switch values := strings.Split(m[2][1:len(m[2])-1], "||"); m[1] {
		case "translation", "english":
			translations = values
		case "prob":
			probabilities = values
		}
	}
	switch {
	case translations == nil:
		return nil, nil
	case len(translations) > mostAlternatives:
		return nil, fmt.Errorf("it has over %d translations; give fewer", mostAlternatives)
	case probabilities != nil && len(probabilities) != len(translations):
		return nil, errors.New("the translations and probabilities differ in number; give one of each, parted by ||")
	}
	for i, translation := range translations {
		a := Alternative{strings.TrimSpace(html.UnescapeString(translation)), 1}
		if probabilities != nil {
			const least = 1e-30
			if a.Probability, err = strconv.ParseFloat(strings.TrimSpace(probabilities[i]), 64); err != nil || !(a.Probability >= least && a.Probability <= 1) {
				return nil, fmt.Errorf("%q is no probability; give a number above 0 and at most 1", probabilities[i])
			}
		}
		if a.Text == "" {
			return nil, errors.New("a translation is empty; write one, or take the words out")
		}
		alternatives = append(alternatives, a)
	}
	return alternatives, nil
}
