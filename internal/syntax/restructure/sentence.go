package restructure

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// none stands for a word that is not there.
const none = -1

// A span is the words from start up to end.
type span struct{ start, end int }

func (s span) len() int { return s.end - s.start }

// A sentence is a tree, with its tags put right where the form leaves no doubt.
type sentence struct {
	tree  syntax.Tree
	spans [][2]int // of the subtrees
	forms []string // in lower case
	tags  []string // STTS
}

// The tags that punctuation gets here: the first may part clauses, the second sentences.
const (
	pause = "$,"
	stop  = "$."
)

func newSentence(tree syntax.Tree) *sentence {
	s := &sentence{tree: tree, spans: tree.Spans(), forms: make([]string, len(tree)), tags: make([]string, len(tree))}
	for i := range tree {
		s.forms[i] = strings.ToLower(tree[i].Form)
		if s.tags[i] = certainTag(s.forms[i]); s.tags[i] == "" {
			s.tags[i] = nativeTag(&tree[i])
		}
	}
	for i := range tree {
		s.tags[i] = s.tagInContext(i)
	}
	return s
}

// certainTag returns the tag of a form that has only one, or "".
func certainTag(form string) string {
	switch form {
	case ",", "-", "–", "—", "(", ")", "[", "]":
		return pause
	case ".", ";", ":", "!", "?", "...", "…":
		return stop
	case "dass", "daß", "ob", "weil", "wenn", "obwohl", "obgleich", "indem", "nachdem", "bevor", "sofern", "sobald", "falls", "sodass":
		return "KOUS"
	case "bin", "ist", "sind", "war", "sei", "seien", "wäre", "wären", "habe", "hat", "hatte", "hatten", "hätte", "hätten",
		"werde", "wird", "wurde", "wurden", "würden":
		return "VAFIN"
	case "kann", "könne", "konnte", "konnten", "könnte", "könnten", "muss", "muß", "müsse", "musste", "mussten", "müsste", "müssten",
		"müßte", "müßten", "soll", "sollte", "sollten", "will", "wollte", "wollten", "darf", "dürfte", "dürften", "möchte", "möchten":
		return "VMFIN"
	case "worden", "gewesen":
		return "VAPP"
	case "denen":
		return "PRELS"
	case "nicht":
		return "PTKNEG"
	}
	return ""
}

// nativeTag returns a word's STTS tag, or the nearest to its universal one if it has none.
func nativeTag(w *syntax.Word) string {
	if w.XPOS != "" && w.XPOS != "_" && w.XPOS != w.UPOS {
		if w.XPOS[0] == '$' {
			return "$(" // no mark that certainTag knows, so it parts nothing
		}
		return w.XPOS
	}
	form := "INF"
	if w.Feature("VerbForm") == "Fin" || w.Feature("Mood") != "" {
		form = "FIN"
	}
	switch {
	case w.Relation == "compound:prt":
		return "PTKVZ"
	case w.UPOS == "VERB":
		return "VV" + form
	case w.UPOS == "AUX":
		return "VA" + form
	case w.UPOS == "SCONJ":
		return "KOUS"
	case w.UPOS == "CCONJ":
		return "KON"
	case w.UPOS == "ADP":
		return "APPR"
	case w.UPOS == "DET":
		return "ART"
	case w.UPOS == "NOUN" || w.UPOS == "PROPN":
		return "NN"
	case w.UPOS == "PRON":
		return "PPER"
	}
	return w.UPOS
}

// tagInContext corrects the tags that a neighbour shows to be wrong.
func (s *sentence) tagInContext(i int) string {
	small := s.isSmall(i)
	switch {
	case s.isHyphen(i):
		if s.has(i-1, "NN", "NE") || s.isVerb(i-1) {
			s.tags[i-1] = "TRUNC"
		}
		return "TRUNC"
	case s.forms[i] == "." && i+1 < len(s.forms) && (s.isSmall(i+1) || len(s.form(i-1)) == 1 && !s.has(i-1, pause, "$(", "CARD") || s.has(i-1, "CARD", "ADJA") && s.has(i+1, "NN", "NE")):
		return "TRUNC" // of an abbreviation or an ordinal
	case small && s.form(i-1) == "ich" && s.hasSuffix(i, "e") && s.has(i-2, stop, pause, "KON") && !s.isVerb(i) && !s.has(i, "ART", "PPER"):
		return "VVFIN"
	case s.isVerb(i) && !small && s.isCertainlyFinite(i+1):
		return "NN"
	case s.isVerb(i) && !s.isFinite(i) && !s.hasSuffix(i, "n") && !s.hasSuffix(i, "t"), s.hasSuffix(i, "maßen"):
		return "ADJD"
	case s.isVerb(i) && !s.isAuxiliary(i) && s.has(i-1, "APPRART", "APPR", "PPOSAT", "ADJA") && s.form(i-1) != "zu" && s.isNominal(i+1):
		return "ADJA"
	case s.forms[i] == "zu" && s.isVerb(i+1) && strings.HasSuffix(s.forms[i+1], "n") && !s.has(i+1, "VAFIN", "VMFIN", "VVPP"):
		return "PTKZU"
	case s.isVerb(i) && !small && !s.has(i-1, stop, "$(") && s.tree[i].Form != strings.ToUpper(s.forms[i]):
		return "NN"
	case (s.has(i, "APPR", "PTKZU") || isParticle(s.forms[i])) && small && (s.endsStretch(i+1) && !s.isHyphen(i+1) || s.is(i+1, "und") && !s.has(i+2, "APPR", "ADV")):
		return "PTKVZ"
	case small && s.form(i-1) == "zu" && strings.HasSuffix(s.forms[i], "en") && s.endsStretch(i+1):
		s.tags[i-1] = "PTKZU"
		return "VVINF"
	}
	return s.tags[i]
}

// isHyphen tells the mark in "EU-Recht" and "Wirtschafts- und Sozialpolitik" from a dash.
func (s *sentence) isHyphen(i int) bool {
	if s.form(i) != "-" || i == 0 || i+1 == len(s.forms) {
		return false
	}
	return s.tree[i].XPOS == "" || s.has(i-1, "TRUNC") ||
		!s.isSmall(i-1) && !s.has(i-1, pause) && (!s.isSmall(i+1) || s.has(i+1, "ADJA") || s.is(i+1, "und", "oder", "bzw") && s.isNominal(i+2))
}

func (s *sentence) isSmall(i int) bool {
	first, _ := utf8.DecodeRuneInString(s.tree[i].Form)
	return unicode.IsLower(first)
}

// isParticle reports whether a form that ends a stretch is most likely a verb's particle.
func isParticle(form string) bool {
	switch form {
	case "ab", "an", "auf", "aus", "bei", "dar", "durch", "ein", "entgegen", "fest", "fort", "her", "heraus", "hervor", "hin", "hinzu",
		"mit", "nach", "statt", "teil", "überein", "um", "vor", "voran", "voraus", "wahr", "zu", "zurück", "zusammen":
		return true
	}
	return false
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
	return s.isVerb(i) && !strings.HasPrefix(s.tags[i], "VV") || s.is(i, "lassen", "lässt", "läßt", "ließ")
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

func findLast(within span, test func(int) bool) int {
	for i := within.end - 1; i >= within.start; i-- {
		if test(i) {
			return i
		}
	}
	return none
}

func (s *sentence) hasSuffix(i int, suffix string) bool { return strings.HasSuffix(s.form(i), suffix) }
