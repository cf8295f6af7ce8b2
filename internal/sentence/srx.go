package sentence

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/dlclark/regexp2"

	"github.com/precedent-mt/precedent/internal/format"
)

const (
	// MaxSRX bounds a file of rules, in bytes. Those that cover all languages have half a megabyte.
	MaxSRX = 8 << 20
	// longestMatch stops an expression that backtracks without end. It gives an error,
	// never another result.
	longestMatch = 5 * time.Second
)

// Rules are the SRX rules for one language. They are safe for concurrent use.
type Rules struct {
	name  string
	rules []rule
}

type rule struct {
	breaks bool
	// pattern matches the empty text at a position. That of an exception is tried only
	// where it is started, since few positions need it.
	pattern *regexp2.Regexp
	source  string
}

type srxFile struct {
	XMLName xml.Name `xml:"srx"`
	Header  struct {
		Cascade string `xml:"cascade,attr"`
	} `xml:"header"`
	Sets []srxSet `xml:"body>languagerules>languagerule"`
	Maps []srxMap `xml:"body>maprules>languagemap"`
	Old  []srxMap `xml:"body>maprules>maprule>languagemap"` // of SRX 1.0
}

type srxSet struct {
	Name  string `xml:"languagerulename,attr"`
	Rules []struct {
		Break  string `xml:"break,attr"`
		Before string `xml:"beforebreak"`
		After  string `xml:"afterbreak"`
	} `xml:"rule"`
}

type srxMap struct {
	Pattern string `xml:"languagepattern,attr"`
	Name    string `xml:"languagerulename,attr"`
}

// ReadSRX returns the rules that a file in SRX 1.0 or 2.0 has for a language.
func ReadSRX(data []byte, name, language string) (*Rules, error) {
	const remedy = "give a file of segmentation rules in SRX"
	if len(data) > MaxSRX {
		return nil, &format.Error{File: name, Cause: fmt.Errorf("it has more than %d MB", MaxSRX>>20), Remedy: remedy}
	}
	text, _, err := format.DecodeDocument(data, name, "", format.XMLEncoding(data))
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var file srxFile
	if err := decoder.Decode(&file); err != nil {
		if errors.Is(err, io.EOF) {
			err = errors.New("it is not XML")
		}
		line, _ := decoder.InputPos()
		return nil, &format.Error{File: name, Line: line, Cause: err, Remedy: remedy}
	}
	rules, err := file.rulesFor(language)
	if err != nil {
		return nil, &format.Error{File: name, Cause: err, Remedy: "correct the rules, or translate without them"}
	}
	return &Rules{name, rules}, nil
}

func (f *srxFile) rulesFor(language string) (rules []rule, err error) {
	for _, m := range slices.Concat(f.Maps, f.Old) {
		pattern, err := compile(`(?i)^(?:` + fromJava(m.Pattern) + `)$`)
		matches := false
		if err == nil {
			matches, err = pattern.MatchString(language)
		}
		if err != nil {
			return nil, fmt.Errorf("the language pattern %q: %w", m.Pattern, err)
		} else if !matches {
			continue
		}
		set := slices.IndexFunc(f.Sets, func(s srxSet) bool { return s.Name == m.Name })
		if set < 0 {
			return nil, fmt.Errorf("there are no rules named %q", m.Name)
		}
		for i, r := range f.Sets[set].Rules {
			next := rule{breaks: r.Break != "no", source: fmt.Sprintf("rule %d of %q", i+1, m.Name)}
			expression := `(?<=` + fromJava(r.Before) + `)(?=` + fromJava(r.After) + `)`
			if !next.breaks {
				expression = `\G` + expression
			}
			if next.pattern, err = compile(expression); err != nil {
				return nil, fmt.Errorf("%s: %w", next.source, err)
			}
			rules = append(rules, next)
		}
		if f.Header.Cascade != "yes" {
			break
		}
	}
	if len(rules) == 0 {
		return nil, fmt.Errorf("there are no rules for the language %s", language)
	}
	return rules, nil
}

func compile(expression string) (*regexp2.Regexp, error) {
	pattern, err := regexp2.Compile(expression, regexp2.None)
	if err == nil {
		pattern.MatchTimeout = longestMatch
	}
	return pattern, err
}

// Split cuts text into sentences, which add up to the whole. At each position the
// first rule that matches decides.
func (r *Rules) Split(text string) ([]string, error) {
	plain := withoutTags(text)
	runes := []rune(plain)
	decided := map[int]bool{} // whether to break, by the index of a rune
	for i, current := range r.rules {
		if !current.breaks {
			continue
		}
		match, err := current.pattern.FindRunesMatch(runes)
		for ; match != nil; match, err = current.pattern.FindNextMatch(match) {
			if _, ok := decided[match.Index]; ok {
				continue
			}
			if decided[match.Index], err = r.allows(i, runes, match.Index); err != nil {
				return nil, err
			}
		}
		if err != nil {
			return nil, r.tooSlow(current)
		}
	}
	var breaks []int
	index := 0
	for offset := range plain {
		if decided[index] {
			breaks = append(breaks, offset)
		}
		index++
	}
	return cut(text, breaks), nil
}

// allows reports whether no exception among the first n rules matches at a position.
func (r *Rules) allows(n int, runes []rune, at int) (bool, error) {
	for _, exception := range r.rules[:n] {
		if exception.breaks {
			continue
		}
		if match, err := exception.pattern.FindRunesMatchStartingAt(runes, at); err != nil {
			return false, r.tooSlow(exception)
		} else if match != nil {
			return false, nil
		}
	}
	return true, nil
}

func (r *Rules) tooSlow(culprit rule) error {
	cause := fmt.Errorf("%s takes more than %v on one paragraph", culprit.source, longestMatch)
	return &format.Error{File: r.name, Cause: cause, Remedy: "simplify its expression"}
}
