package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// errOtherLanguages marks a file that is sound but lacks the pair asked for, which in
// a folder is no fault.
var errOtherLanguages = errors.New("the languages")

// HeadingLanguage returns the language that a column's heading names, by its tag, its
// English name or its own, or "".
func HeadingLanguage(heading string, o Options) string {
	heading = trimHeading(heading)
	if isLanguageTag(heading, o) {
		return heading
	}
	name, region, _ := strings.Cut(heading, " (")
	const common = "ar bg ca cs da de el en es et fa fi fr ga he hi hr hu id is it ja ko lt lv mt nb nl pl pt ro ru sk sl sr sv th tr uk vi zh"
	for _, code := range strings.Fields(common + " " + langtag.Primary(o.From) + " " + langtag.Primary(o.To)) {
		tag := language.Make(code)
		if name == "" || !strings.EqualFold(name, display.English.Languages().Name(tag)) && !strings.EqualFold(name, display.Self.Name(tag)) {
			continue
		}
		if r, err := language.ParseRegion(strings.TrimSuffix(region, ")")); err == nil {
			return code + "-" + r.Canonicalize().String()
		}
		return code
	}
	return ""
}

// isLanguageTag accepts a three-letter language only if it was asked for, since most
// three-letter words are one. A column "id" is Indonesian on the same terms.
func isLanguageTag(name string, o Options) bool {
	if len(name) > langtag.MaxLength {
		return false
	}
	if _, err := language.Parse(name); err != nil {
		return false
	}
	primary := langtag.Primary(name)
	return len(primary) == 2 && !strings.EqualFold(name, "id") || primary == langtag.Primary(o.From) || primary == langtag.Primary(o.To)
}

// choosePair returns the places of the source and the target among tags, some of which
// may be "". Of two languages, what was not asked for leaves no doubt.
func choosePair(tags []string, o Options) (source, target int, err error) {
	source = langtag.Best(o.From, tags, -1)
	target = langtag.Best(o.To, tags, source)
	present := slices.DeleteFunc(slices.Clone(tags), func(tag string) bool { return tag == "" })
	other := func(taken int) int {
		for i, tag := range tags {
			if tag != "" && i != taken {
				return i
			}
		}
		return -1
	}
	if len(present) == 2 && o.From == "" && (o.To == "" || target >= 0) {
		source = other(target)
	}
	if len(present) == 2 && o.To == "" && source >= 0 {
		target = other(source)
	}
	if source < 0 || target < 0 {
		err = fmt.Errorf("%w %s", errOtherLanguages, strings.Join(present, ", "))
	}
	return source, target, err
}

// A pairFilter keeps a file whose units each name their languages to one direction:
// that asked for, or else the first unit's. Units the other way round are turned.
type pairFilter struct {
	wanted   Options
	verdicts map[[2]string]pairVerdict
	others   []string
	matched  bool
}

type pairVerdict struct{ turn, skip bool }

const otherLanguages = "other languages"

func (f *pairFilter) apply(r Record) Record {
	if r.From == "" || r.To == "" {
		f.matched = true
		return r
	}
	pair := [2]string{r.From, r.To}
	verdict, known := f.verdicts[pair]
	if !known {
		source, target, err := choosePair(pair[:], f.wanted)
		if verdict = (pairVerdict{turn: source == 1, skip: err != nil}); err == nil {
			f.wanted.From, f.wanted.To = cmp.Or(f.wanted.From, pair[source]), cmp.Or(f.wanted.To, pair[target])
		}
		if f.verdicts == nil {
			f.verdicts = map[[2]string]pairVerdict{}
		}
		if len(f.verdicts) < mostLanguages {
			f.verdicts[pair], f.others = verdict, append(f.others, r.From+" to "+r.To)
		}
	}
	if verdict.skip {
		return Record{Line: r.Line, Skip: otherLanguages}
	}
	if f.matched = true; verdict.turn {
		r.Source, r.Target, r.From, r.To, r.SourceCodes, r.TargetCodes = r.Target, r.Source, r.To, r.From, r.TargetCodes, r.SourceCodes
	}
	return r
}

// err lists the pairs that the file has, if none was the one asked for.
func (f *pairFilter) err(name string) error {
	if f.matched || len(f.others) == 0 {
		return nil
	}
	return &Error{File: name, Cause: fmt.Errorf("it has only %w %s", errOtherLanguages, strings.Join(f.others, ", ")), Remedy: "check --from and --to"}
}
