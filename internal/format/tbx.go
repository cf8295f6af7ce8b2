package format

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// A tbxConcept is an entry of a termbase: the terms for one thing, by language.
type tbxConcept struct {
	languages []string
	terms     [][]tbxTerm
}

type tbxTerm struct {
	text                             string
	preferred, deprecated, invariant bool
}

// startsAsTBX takes any XML for a termbase, since no other kind of glossary is XML.
func startsAsTBX(head []byte) bool {
	// Without its mark and its zeros, UTF-16 starts as UTF-8 does.
	start := strings.ToValidUTF8(string(head[:min(len(head), 64)]), "")
	start = strings.TrimLeft(strings.ReplaceAll(start, "\x00", ""), byteOrderMark+" \t\r\n")
	return slices.ContainsFunc([]string{"<?xml", "<!DOCTYPE", "<martif", "<tbx"}, func(p string) bool { return strings.HasPrefix(start, p) })
}

// readTBX reads TBX 2008, whose root is <martif>, and TBX 2019. Each term in the source
// language gets the concept's terms in the target language, but for the deprecated ones.
// The file's languages are known only at its end, so its terms are held until then.
func readTBX(in *input, o Options, yield func(Term) bool) error {
	s, err := scanXML(in, o)
	if err != nil {
		return err
	}
	root, err := openRoot(s, in.name, "tbx", "martif")
	if err != nil {
		return err
	}
	var choice languageChoice
	choice.declared = choice.normal(strings.Clone(root.Get("xml:lang")))
	var concepts []tbxConcept
	for n := s.Next(); n != nil; n = s.Next() {
		if (n.Local() == "termEntry" || n.Local() == "conceptEntry") && s.Fill() {
			if concept := readConcept(n, &choice); len(concept.languages) > 0 {
				concepts = append(concepts, concept)
				choice.see(concept.languages)
			}
		}
	}
	if err := xmlError(in.name, s); err != nil {
		return err
	}
	if !choice.settle(o.From, o.To) && len(choice.pairs) > 0 {
		return choice.doubt(in.name, o)
	}
	found := false
	for _, concept := range concepts {
		source, target := choice.pick(concept.languages)
		found = found || source >= 0 && target >= 0
		for _, term := range concept.pair(source, target) {
			if term.From, term.To = choice.from, choice.to; !yield(term) {
				return nil
			}
		}
	}
	if !found && len(choice.pairs) > 0 {
		return choice.pairs.lacks(in.name, o)
	}
	return nil
}

func readConcept(entry *xmlscan.Node, choice *languageChoice) (c tbxConcept) {
	places := map[string]int{}
	for _, set := range slices.Concat(entry.All("langSet"), entry.All("langSec")) {
		language := choice.normal(strings.Clone(set.Get("xml:lang") + set.Get("lang")))
		i, known := places[language] // some files have a set for each synonym
		if !known {
			i, c.languages, c.terms = len(c.languages), append(c.languages, language), append(c.terms, nil)
			places[language] = i
		}
		for _, group := range slices.Concat(set.All("tig"), set.All("ntig"), set.All("termSec")) {
			var term tbxTerm
			if term.read(group); term.text != "" {
				c.terms[i] = append(c.terms[i], term)
			}
		}
	}
	return c
}

// read takes in a term's elements, at any depth. A note has its category in the attribute
// type, or in the style DCT as its name.
func (t *tbxTerm) read(n *xmlscan.Node) {
	category := n.Local()
	if category == "termNote" || category == "descrip" || category == "admin" {
		category = n.Get("type")
	}
	switch category {
	case "term":
		t.text = strings.Clone(strings.Join(strings.Fields(n.Content()), " "))
	case "administrativeStatus", "normativeAuthorization", "usageStatus":
		t.deprecated = t.deprecated || isDeprecated(n.Content())
		t.preferred = t.preferred || strings.Contains(n.Content(), "preferred")
	case "translatable":
		t.invariant = slices.Contains([]string{"no", "false"}, strings.ToLower(strings.TrimSpace(n.Content())))
	default:
		for _, child := range n.Children {
			t.read(child)
		}
	}
}

// mostTargets bounds the synonyms of a concept, since each source term is stored with all of them.
const mostTargets = 100

// pair returns the terms from one of the concept's languages to another. Either may be -1.
func (c *tbxConcept) pair(source, target int) (terms []Term) {
	if source < 0 {
		return []Term{{Skip: otherLanguages}}
	}
	var preferred, admitted []string
	reason := otherLanguages
	if target >= 0 {
		for _, t := range c.terms[target] {
			switch {
			case t.deprecated:
				reason = deprecatedTarget
			case t.preferred:
				preferred = append(preferred, t.text)
			default:
				admitted = append(admitted, t.text)
			}
		}
	}
	targets := slices.Concat(preferred, admitted)
	if len(targets) > mostTargets {
		targets, reason = nil, "too many targets"
	}
	for _, t := range c.terms[source] {
		switch {
		case t.invariant:
			terms = append(terms, Term{Source: t.text})
		case len(targets) == 0:
			terms = append(terms, Term{Source: t.text, Skip: reason})
		default:
			terms = append(terms, Term{Source: t.text, Targets: targets})
		}
	}
	return terms
}
