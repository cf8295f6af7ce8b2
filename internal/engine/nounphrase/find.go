package nounphrase

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/syntax"
)

// longest is the most tokens in a noun phrase. A list of 100 has little chance of holding a
// good translation of a longer one, so that is broken up.
const longest = 20

// A stretch is the tokens from start up to end, which hang from head.
type stretch struct{ head, start, end int }

func (s stretch) has(token int) bool { return s.start <= token && token < s.end }

// A finder finds the noun phrases of one tree, with the cleaning of the thesis's section 3.2.2.
type finder struct {
	tree     syntax.Tree
	children [][]int
	spans    [][2]int
	// The running counts of nouns and of verbs, before each token.
	nouns, verbs []int
}

func newFinder(tree syntax.Tree, language string) *finder {
	tree = tree.Projective()
	f := &finder{tree: tree, children: tree.Children(), spans: tree.Spans(), nouns: make([]int, len(tree)+1), verbs: make([]int, len(tree)+1)}
	excluded := notNouns(language)
	for i := range tree {
		f.nouns[i+1], f.verbs[i+1] = f.nouns[i], f.verbs[i]
		if isNoun(&tree[i]) && !slices.Contains(excluded, strings.ToLower(tree[i].Form)) {
			f.nouns[i+1]++
		} else if f.actsAsVerb(i) {
			f.verbs[i+1]++
		}
	}
	return f
}

func isNoun(w *syntax.Word) bool { return w.UPOS == "NOUN" || w.UPOS == "PROPN" }

func isPunctuation(w *syntax.Word) bool { return w.UPOS == "PUNCT" }

// notNouns returns words that taggers may take for nouns, though their translations are none.
func notNouns(language string) []string {
	switch {
	case langtag.Covers("en", language):
		return strings.Fields("today tonight tomorrow yesterday everything anything something nothing someone anyone everyone nobody")
	case langtag.Covers("de", language):
		return strings.Fields("man wer wo wann warum wonach womit worum wodurch wobei dar")
	}
	return nil
}

// actsAsVerb goes by use, where a word modifies a noun. A bare participle is an adjective, and
// an adjective with arguments is a verb, since it is mostly translated by a clause.
func (f *finder) actsAsVerb(i int) bool {
	if relation := f.tree[i].Universal(); relation != "amod" && relation != "compound" {
		return f.tree[i].UPOS == "VERB" || f.tree[i].UPOS == "AUX"
	}
	return slices.ContainsFunc(f.children[i], func(child int) bool { return f.related(child, "obl", "obj", "iobj", "nmod", "xcomp", "ccomp") })
}

func (f *finder) related(i int, relations ...string) bool {
	return slices.Contains(relations, f.tree[i].Universal())
}

func (f *finder) subtree(i int) stretch { return stretch{i, f.spans[i][0], f.spans[i][1]} }

func (f *finder) hasNoun(s stretch) bool { return f.nouns[s.end] > f.nouns[s.start] }

func (f *finder) hasVerb(s stretch) bool { return f.verbs[s.end] > f.verbs[s.start] }

func (f *finder) nounAt(i int) bool { return f.nouns[i+1] > f.nouns[i] }

// phrases returns the noun phrases in order. They do not overlap.
func (f *finder) phrases() []stretch {
	if len(f.tree) == 0 {
		return nil
	}
	return f.joinNames(inOrder(f.collect(nil, f.tree.Root())))
}

func inOrder(phrases []stretch) []stretch {
	slices.SortFunc(phrases, func(a, b stretch) int { return a.start - b.start })
	return phrases
}

// collect appends the noun phrases of a subtree.
func (f *finder) collect(phrases []stretch, head int) []stretch {
	s := f.subtree(head)
	switch {
	case !f.hasNoun(s):
		return phrases
	case !f.hasVerb(s):
	case f.nounAt(head):
		s = f.core(head)
	default:
		s = stretch{head, head, head + 1}
	}
	return f.keep(phrases, f.subtree(head), s)
}

// keep appends a part of a stretch, if it is a noun phrase, and those in the dependents outside it.
func (f *finder) keep(phrases []stretch, whole, part stretch) []stretch {
	switch part = f.trim(part); {
	case !f.hasNoun(part):
	case part.end-part.start <= longest:
		phrases = append(phrases, part)
	default:
		if rest, ok := f.peel(part); ok {
			phrases = f.keep(phrases, part, rest)
		}
	}
	for _, child := range f.children[whole.head] {
		if s := f.subtree(child); whole.has(child) && (s.end <= part.start || s.start >= part.end) {
			phrases = f.collect(phrases, child)
		}
	}
	return phrases
}

// core returns a noun with the modifiers around it, as far as the first that has a verb or
// belongs to a clause of which the noun is the predicate.
func (f *finder) core(noun int) stretch {
	s := f.subtree(noun)
	for _, child := range f.children[noun] {
		switch sub := f.subtree(child); {
		case !f.hasVerb(sub) && !f.related(child, "nsubj", "obl", "expl", "vocative", "discourse", "parataxis"):
		case child < noun:
			s.start = sub.end
		default:
			s.end = min(s.end, sub.start)
		}
	}
	return s
}

// trim takes punctuation, conjunctions and adverbs off the edges. Treebanks differ in where they
// attach them.
func (f *finder) trim(s stretch) stretch {
	loose := func(child int) bool { return f.related(child, "advmod", "cc", "mark", "punct") }
	for _, child := range f.children[s.head] {
		if sub := f.subtree(child); child < s.head && sub.start == s.start && loose(child) {
			s.start = sub.end
		}
	}
	for _, child := range slices.Backward(f.children[s.head]) {
		if sub := f.subtree(child); child > s.head && sub.end == s.end && loose(child) {
			s.end = sub.start
		}
	}
	for s.start < s.head && isPunctuation(&f.tree[s.start]) {
		s.start++
	}
	for s.end-1 > s.head && isPunctuation(&f.tree[s.end-1]) {
		s.end--
	}
	return s
}

// peel returns a stretch without the outermost dependent that is a noun phrase itself, or false
// if there is none. Those after the head go first, since they bind more loosely.
func (f *finder) peel(s stretch) (stretch, bool) {
	separable := func(child int) bool {
		return s.has(child) && f.hasNoun(f.subtree(child)) && !f.related(child, "compound", "flat", "fixed", "goeswith", "amod", "case")
	}
	for _, child := range slices.Backward(f.children[s.head]) {
		if child > s.head && separable(child) {
			return stretch{s.head, s.start, f.spans[child][0]}, true
		}
	}
	for _, child := range f.children[s.head] {
		if separable(child) {
			return stretch{s.head, f.spans[child][1], s.end}, true
		}
	}
	return s, false
}

// joinNames mends a common error of parsers, which hang a name and its title from the verb apart.
func (f *finder) joinNames(phrases []stretch) []stretch {
	joined := phrases[:0]
	for _, s := range phrases {
		if n := len(joined); n > 0 && joined[n-1].end == s.start && s.end-joined[n-1].start <= longest &&
			f.nounAt(s.start-1) && f.tree[s.start].UPOS == "PROPN" && f.tree[s.head].UPOS == "PROPN" {
			joined[n-1].end = s.end
		} else {
			joined = append(joined, s)
		}
	}
	return joined
}

// wordsIn returns the words that were read from a stretch, given the token of each word, or
// false if reordering has put others among them.
func wordsIn(s stretch, tokens []int) (start, end int, ok bool) {
	if start = slices.IndexFunc(tokens, s.has); start < 0 {
		return 0, 0, false
	}
	for end = start; end < len(tokens) && s.has(tokens[end]); {
		end++
	}
	return start, end, !slices.ContainsFunc(tokens[end:], s.has)
}
