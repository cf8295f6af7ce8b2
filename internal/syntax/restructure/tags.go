package restructure

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/syntax"
)

// The STTS tags of punctuation, as they are used here.
const (
	pause  = "$,"    // may part two clauses
	stop   = "$."    // ends all clauses
	quote  = "$("    // parts nothing
	joiner = "TRUNC" // lies inside a noun phrase
)

// certainTag returns the tag of a form that has only one, or "".
func certainTag(form string) string {
	switch form {
	case ",", "-", "–", "—", "(", ")", "[", "]":
		return pause
	case ".", ";", ":", "!", "?", "...", "…":
		return stop
	case "dass", "daß", "ob", "weil", "wenn", "obwohl", "obgleich", "indem", "nachdem", "bevor", "sofern", "sobald", "falls", "sodass",
		"wenngleich", "obschon", "solange", "zumal":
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
			return quote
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

// mend corrects a tag that the word's shape or its neighbours show to be wrong. The words
// before it are mended already.
func (s *sentence) mend(i int) {
	small := s.isSmall(i)
	switch {
	case s.isHyphen(i):
		if s.tags[i] = joiner; s.has(i-1, "NN", "NE") || s.isVerb(i-1) {
			s.tags[i-1] = joiner
		}
	case s.isInnerDot(i):
		s.tags[i] = joiner
	case s.isVerb(i):
		s.tags[i] = s.doubtVerb(i)
	case s.is(i, "zu") && s.isVerb(i+1) && s.hasSuffix(i+1, "n") && !s.has(i+1, "VAFIN", "VMFIN", "VVPP"):
		s.tags[i] = "PTKZU"
	case small && (s.has(i, "APPR", "PTKZU") || isParticle(s.forms[i])) && s.endsConjunct(i+1):
		s.tags[i] = "PTKVZ"
	case small && s.is(i-1, "zu") && s.hasSuffix(i, "en") && s.endsStretch(i+1):
		s.tags[i-1], s.tags[i] = "PTKZU", "VVINF"
	case small && s.is(i-1, "ich") && s.has(i-2, stop, pause, "KON") && s.hasSuffix(i, "e") && !s.has(i, "ART", "PPER"):
		s.tags[i] = "VVFIN"
	case s.has(i, "ADJD") && looksLikeParticiple(s.forms[i]) && (s.endsStretch(i+1) || s.isAuxiliary(i+1)):
		s.tags[i] = "VVPP"
	}
}

// doubtVerb returns the likeliest tag of a word that the tagger took for a verb.
func (s *sentence) doubtVerb(i int) string {
	first, _ := utf8.DecodeRuneInString(s.tree[i].Form)
	opensSentence := s.has(i-1, stop, quote) && !s.isCertainlyFinite(i+1)
	switch {
	case !unicode.IsLetter(first):
		return "CARD"
	case !s.isSmall(i) && !opensSentence && !s.isCertainlyFinite(i):
		return "NN"
	case !s.isFinite(i) && !s.hasSuffix(i, "n") && !s.hasSuffix(i, "t"), s.hasSuffix(i, "maßen"):
		return "ADJD"
	case !s.isAuxiliary(i) && s.has(i-1, "APPRART", "APPR", "PPOSAT", "ADJA") && !s.is(i-1, "zu") && s.isNominal(i+1):
		return "ADJA"
	case s.is(i-1, "zu") && s.hasSuffix(i, "en") && s.endsStretch(i+1):
		s.tags[i-1] = "PTKZU"
		return s.tags[i][:min(2, len(s.tags[i]))] + "INF"
	}
	return s.tags[i]
}

// endsConjunct reports whether a word is punctuation, or an "und" that does not join
// prepositions, as it does in "auf und ab".
func (s *sentence) endsConjunct(i int) bool {
	return s.endsStretch(i) && !s.isHyphen(i) || s.is(i, "und") && !s.has(i+1, "APPR", "ADV")
}

// isInnerDot reports whether a dot belongs to an abbreviation or an ordinal.
func (s *sentence) isInnerDot(i int) bool {
	if !s.is(i, ".") || i+1 == len(s.forms) {
		return false
	}
	initial := len(s.form(i-1)) == 1 && !s.has(i-1, pause, stop, quote, "CARD")
	return s.isSmall(i+1) || initial || s.has(i-1, "CARD", "ADJA") && s.has(i+1, "NN", "NE")
}

// isHyphen tells the mark in "EU-Recht" and "Wirtschafts- und Sozialpolitik" from a dash.
func (s *sentence) isHyphen(i int) bool {
	if s.form(i) != "-" || i == 0 || i+1 == len(s.forms) {
		return false
	}
	inWord := s.tree[i].XPOS == "" && s.tree[i-1].XPOS != "" // the treebank's word was cut into tokens
	goesOn := !s.isSmall(i+1) || s.has(i+1, "ADJA") || s.is(i+1, "und", "oder", "bzw") && s.isNominal(i+2)
	return inWord || s.has(i-1, joiner) || !s.isSmall(i-1) && !s.has(i-1, pause) && goesOn
}

func (s *sentence) isSmall(i int) bool {
	first, _ := utf8.DecodeRuneInString(s.tree[i].Form)
	return unicode.IsLower(first)
}

// looksLikeParticiple tells "verteilt" and "angetreten" from adjectives such as "gerecht".
func looksLikeParticiple(form string) bool {
	ends := func(suffix string) bool { return strings.HasSuffix(form, suffix) }
	begins := func(prefix string) bool { return strings.HasPrefix(form, prefix) }
	return slices.ContainsFunc([]string{"t", "en"}, ends) && !slices.ContainsFunc([]string{"echt", "haft", "samt"}, ends) &&
		(strings.Contains(form, "ge") || ends("iert") || slices.ContainsFunc([]string{"be", "ent", "er", "ver", "zer"}, begins))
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
