package monolingual

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// Rules are a user's mapping rules, one to a line:
//
//	form ben bent is -> zijn VERB Tense=Pres    forms, and their headword
//	form ge*d -> *en VERB VerbForm=Part         the same for any stem
//	tag VVPP -> VBN VBD                         a source tag, and the target's for it
//	order VERB niet -> do 2 1                   words are moved, put in and left out
//
// The zero value has none.
type Rules struct {
	forms  []formRule
	maps   []tagRule
	orders []orderRule
}

type formRule struct {
	forms []string
	analysis
}

type tagRule struct {
	source  pattern
	targets []string
}

type orderRule struct {
	patterns []pattern
	result   []resultItem
}

// A resultItem is the place of a pattern, or else a target word.
type resultItem struct {
	place int
	word  string
}

// A pattern is alternatives parted by slashes: each a word, a lemma or a tag, and then any
// features after colons, as in VERB/AUX:Tense=Past.
type pattern struct{ names, features []string }

func parsePattern(field string) pattern {
	parts := strings.Split(field, ":")
	if len(parts) == 1 || parts[0] == "" {
		return pattern{names: strings.Split(field, "/")}
	}
	return pattern{strings.Split(parts[0], "/"), parts[1:]}
}

func (p pattern) matches(w *syntax.Word, names ...string) bool {
	names = append(names, w.UPOS, w.XPOS)
	features := strings.Split(w.Features, "|")
	return slices.ContainsFunc(p.names, func(name string) bool { return name != "" && slices.Contains(names, name) }) &&
		!slices.ContainsFunc(p.features, func(f string) bool { return !slices.Contains(features, f) })
}

// ParseRules reads the lines of a file. Its name is for errors.
func ParseRules(lines []string, name string) (Rules, error) {
	var r Rules
	for i, line := range lines {
		line, _, _ = strings.Cut(line, "#")
		if fields := strings.Fields(line); len(fields) > 0 {
			if err := r.add(fields); err != nil {
				return Rules{}, fmt.Errorf("%s:%d: %w", name, i+1, err)
			}
		}
	}
	return r, nil
}

func (r *Rules) add(fields []string) error {
	arrow := slices.Index(fields, "->")
	if arrow < 2 {
		return errors.New(`a rule is its kind, what it applies to, "->" and its result, as in "order ADJ NOUN -> 2 1"`)
	}
	left, right := fields[1:arrow], fields[arrow+1:]
	switch fields[0] {
	case "form":
		return r.addForm(left, right)
	case "tag":
		if len(left) != 1 || len(right) == 0 {
			return errors.New(`a tag rule has one source tag and some target tags, as in "tag VVPP -> VBN VBD"`)
		}
		r.maps = append(r.maps, tagRule{parsePattern(left[0]), right})
		return nil
	case "order":
		return r.addOrder(left, right)
	}
	return fmt.Errorf("there is no kind of rule %q; choose form, tag or order", fields[0])
}

func (r *Rules) addForm(forms, right []string) error {
	if len(right) == 0 {
		return errors.New(`a form rule needs a headword, as in "form ben -> zijn VERB Tense=Pres"`)
	}
	rule := formRule{analysis: analysis{lemma: strings.ToLower(right[0]), weight: 1}}
	for _, form := range forms {
		if stars := strings.Count(form, "*"); stars > 1 || stars != strings.Count(rule.lemma, "*") {
			return errors.New(`a form and its headword have one "*" each, or none`)
		}
		rule.forms = append(rule.forms, strings.ToLower(form))
	}
	for _, field := range right[1:] {
		if strings.Contains(field, "=") {
			rule.features += field + "|"
		} else {
			rule.upos = field
		}
	}
	r.forms = append(r.forms, rule)
	return nil
}

func (r *Rules) addOrder(left, right []string) error {
	var rule orderRule
	for _, field := range left {
		rule.patterns = append(rule.patterns, parsePattern(field))
	}
	for _, field := range right {
		item := resultItem{word: field}
		if n, err := strconv.Atoi(field); err == nil {
			item = resultItem{place: n - 1}
			if n < 1 || n > len(left) || slices.Contains(rule.result, item) {
				return fmt.Errorf("%d: each number stands for one of the %d words on the left, at most once", n, len(left))
			}
		}
		rule.result = append(rule.result, item)
	}
	r.orders = append(r.orders, rule)
	return nil
}

// lemmas returns what the form rules make of a word, and whether one names the word itself, which
// rules out any other analysis. It asks headwords for those that a spelling may stand for.
func (r *Rules) lemmas(key string, headwords func(string) []string) (analyses []analysis, final bool) {
	for _, rule := range r.forms {
		if slices.Contains(rule.forms, key) {
			analyses = append(analyses, rule.analysis)
		}
	}
	if len(analyses) > 0 {
		return analyses, true
	}
	for _, rule := range r.forms {
		for _, form := range rule.forms {
			prefix, suffix, open := strings.Cut(form, "*")
			if !open || len(key) < len(prefix)+len(suffix)+shortestStem || !strings.HasPrefix(key, prefix) || !strings.HasSuffix(key, suffix) {
				continue
			}
			a := rule.analysis
			for _, a.lemma = range headwords(strings.Replace(rule.lemma, "*", key[len(prefix):len(key)-len(suffix)], 1)) {
				analyses = append(analyses, a)
			}
		}
	}
	return analyses, false
}

// tags returns the target tags of the first rule for a word, or nil.
func (r *Rules) tags(w *syntax.Word) []string {
	for _, rule := range r.maps {
		if rule.source.matches(w) {
			return rule.targets
		}
	}
	return nil
}
