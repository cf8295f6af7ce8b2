package po

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// A PluralRule is the value of the header's Plural-Forms.
type PluralRule string

// Forms returns the number of plural forms, or 0 if the rule states none, as in a template.
func (r PluralRule) Forms() int {
	found := regexp.MustCompile(`nplurals\s*=\s*(\d+)`).FindStringSubmatch(string(r))
	if found == nil {
		return 0
	}
	if n, err := strconv.Atoi(found[1]); err == nil && n <= maxForms {
		return n
	}
	return 0
}

// FirstFormCounts reports whether the first form serves endless numbers, as 1, 21 and
// 101 in Russian, so that it cannot do without the number as "one file" does.
func (r PluralRule) FirstFormCounts() bool {
	condition, _, _ := strings.Cut(string(r), "?")
	return r.Forms() == 1 || strings.Contains(condition, "%")
}

// RuleFor returns the rule that gettext's catalogs in a language customarily have.
// Most languages, and so the unknown ones, count as English does.
func RuleFor(tag string) PluralRule {
	const few = "n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20)"
	forms, choice := 2, "n != 1"
	switch langtag.Primary(tag) {
	case "ja", "ko", "zh", "vi", "th", "id", "ms", "km", "lo", "my", "bo", "dz", "yue":
		forms, choice = 1, "0"
	case "fr", "oc", "br", "fa", "fil", "tl", "am", "ln", "mg", "ti", "wa":
		choice = "n > 1"
	case "pt":
		if strings.EqualFold(tag, "pt-BR") {
			choice = "n > 1"
		}
	case "is", "mk":
		choice = "n%10!=1 || n%100==11"
	case "ru", "uk", "be", "sr", "hr", "bs":
		forms, choice = 3, "n%10==1 && n%100!=11 ? 0 : "+few+" ? 1 : 2"
	case "pl":
		forms, choice = 3, "n==1 ? 0 : "+few+" ? 1 : 2"
	case "cs", "sk":
		forms, choice = 3, "n==1 ? 0 : n>=2 && n<=4 ? 1 : 2"
	case "lt":
		forms, choice = 3, "n%10==1 && n%100!=11 ? 0 : n%10>=2 && (n%100<10 || n%100>=20) ? 1 : 2"
	case "lv":
		forms, choice = 3, "n%10==1 && n%100!=11 ? 0 : n != 0 ? 1 : 2"
	case "ro":
		forms, choice = 3, "n==1 ? 0 : n==0 || (n%100>0 && n%100<20) ? 1 : 2"
	case "sl", "dsb", "hsb":
		forms, choice = 4, "n%100==1 ? 0 : n%100==2 ? 1 : n%100==3 || n%100==4 ? 2 : 3"
	case "gd":
		forms, choice = 4, "n==1 || n==11 ? 0 : n==2 || n==12 ? 1 : n>2 && n<20 ? 2 : 3"
	case "mt":
		forms, choice = 4, "n==1 ? 0 : n==0 || (n%100>1 && n%100<11) ? 1 : n%100>10 && n%100<20 ? 2 : 3"
	case "ga":
		forms, choice = 5, "n==1 ? 0 : n==2 ? 1 : n>2 && n<7 ? 2 : n>6 && n<11 ? 3 : 4"
	case "cy":
		forms, choice = 6, "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n==3 ? 3 : n==6 ? 4 : 5"
	case "ar":
		forms, choice = 6, "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5"
	}
	return PluralRule(fmt.Sprintf("nplurals=%d; plural=(%s);", forms, choice))
}

// Form returns the source text of one of an entry's translations, and the context that
// tells it from the other forms, such as "menu [plural 2]".
func (e *Entry) Form(form int) (source, context string) {
	switch {
	case !e.HasPlural:
		return e.ID, e.Context
	case form == 0:
		return e.ID, Mark(e.Context, PluralMark, form)
	}
	return e.Plural, Mark(e.Context, PluralMark, form)
}

// PluralMark is the word with which a context numbers plural forms.
const PluralMark = "plural"

// Mark returns a context with a word and a number appended.
func Mark(context, word string, number int) string {
	if context != "" {
		context += " "
	}
	return context + "[" + word + " " + strconv.Itoa(number) + "]"
}

// CutMark undoes [Mark]. If there is no such mark it returns the context as it is.
func CutMark(context, word string) (rest string, number int, found bool) {
	if i := strings.LastIndex(context, "["+word+" "); i >= 0 {
		rest = strings.TrimSuffix(context[:i], " ")
		number, err := strconv.Atoi(strings.TrimSuffix(context[i+len(word)+2:], "]"))
		if err == nil && Mark(rest, word, number) == context {
			return rest, number, true
		}
	}
	return context, 0, false
}
