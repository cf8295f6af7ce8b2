package restructure

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// none stands for a word that is not there.
const none = -1

// A span is the words from start up to end.
type span struct{ start, end int }

func (s span) len() int { return s.end - s.start }

// A sentence is a tree, with its tags put right where they are plainly wrong.
type sentence struct {
	tree  syntax.Tree
	spans [][2]int // of the subtrees
	forms []string // in lower case
	tags  []string // STTS
}

func newSentence(tree syntax.Tree) *sentence {
	s := &sentence{tree: tree, spans: tree.Spans(), forms: make([]string, len(tree)), tags: make([]string, len(tree))}
	for i := range tree {
		s.forms[i] = strings.ToLower(tree[i].Form)
		if s.tags[i] = certainTag(s.forms[i]); s.tags[i] == "" {
			s.tags[i] = nativeTag(&tree[i])
		}
	}
	for i := range tree {
		s.mend(i)
	}
	return s
}

func (s *sentence) form(i int) string {
	if i < 0 || i >= len(s.forms) {
		return ""
	}
	return s.forms[i]
}

// tag takes whatever lies beyond the sentence for a full stop.
func (s *sentence) tag(i int) string {
	if i < 0 || i >= len(s.tags) {
		return stop
	}
	return s.tags[i]
}

func (s *sentence) has(i int, tags ...string) bool { return slices.Contains(tags, s.tag(i)) }
func (s *sentence) is(i int, forms ...string) bool { return slices.Contains(forms, s.form(i)) }
func (s *sentence) endsStretch(i int) bool         { return s.has(i, pause, stop) }
func (s *sentence) isVerb(i int) bool              { return strings.HasPrefix(s.tag(i), "V") }
func (s *sentence) isFinite(i int) bool {
	return s.has(i, "VVFIN", "VAFIN", "VMFIN", "VVIMP", "VAIMP")
}

// isAuxiliary reports whether a verb is an auxiliary, a modal or a copula, or like them
// takes a bare infinitive.
func (s *sentence) isAuxiliary(i int) bool {
	return s.isVerb(i) && !strings.HasPrefix(s.tag(i), "VV") || s.is(i, "lassen", "lässt", "läßt", "ließ")
}

// mayBeFinite allows for the plural, which looks like the infinitive.
func (s *sentence) mayBeFinite(i int) bool {
	return s.isFinite(i) || s.has(i, "VVINF", "VAINF", "VMINF") && !s.has(i-1, "PTKZU")
}

// isCertainlyFinite reports whether the form itself is finite.
func (s *sentence) isCertainlyFinite(i int) bool {
	return strings.HasSuffix(certainTag(s.form(i)), "FIN")
}

// isSubjectPronoun reports whether a word can be nothing but a subject.
func (s *sentence) isSubjectPronoun(i int) bool { return s.is(i, "ich", "du", "er", "wir", "man") }

// find returns the first word in a span that passes a test, or none.
func find(within span, test func(int) bool) int {
	for i := within.start; i < within.end; i++ {
		if test(i) {
			return i
		}
	}
	return none
}

func (s *sentence) findTag(within span, tags ...string) int {
	return find(within, func(i int) bool { return s.has(i, tags...) })
}

func findLast(within span, test func(int) bool) int {
	for i := within.end - 1; i >= within.start; i-- {
		if test(i) {
			return i
		}
	}
	return none
}

func (s *sentence) hasSuffix(i int, suffix string) bool { return strings.HasSuffix(s.form(i), suffix) }
