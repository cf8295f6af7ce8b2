package document

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/format/po"
	"github.com/precedent-mt/precedent/internal/text"
)

// A revision is a catalog's lines as they are being changed. A line may become several
// or none, but keeps its number.
type revision struct {
	*catalog
	tokenizer       *text.Tokenizer
	lines           []string
	filled, plurals bool
	added           strings.Builder // all the new text
}

func (c *catalog) Write(w io.Writer, results []Result) error {
	if err := c.options.checkResults(results, len(c.slots)); err != nil {
		return err
	}
	r := &revision{catalog: c, lines: slices.Clone(c.lines), tokenizer: text.NewTokenizer(cmp.Or(c.to, c.options.To), false)}
	for start, end := 0, 0; start < len(c.slots); start = end {
		for end < len(c.slots) && c.slots[end].entry == c.slots[start].entry {
			end++
		}
		r.fill(start, results[start:end])
	}
	convert := !r.fits()
	if r.filled {
		r.completeHeader(convert)
	}
	if convert {
		_, err := io.WriteString(w, strings.Join(r.lines, ""))
		return err
	}
	return c.options.write(w, c.charset, strings.Join(r.lines, ""))
}

// fill writes the results for the entry whose slots start at first.
func (r *revision) fill(first int, results []Result) {
	e := r.slots[first].entry
	texts := make([]string, len(results))
	var doubtful *Result // the form with the worst match among those that need review
	for form, result := range results {
		s := r.slots[first+form]
		if s.Done {
			texts[form] = e.Translations[form]
			continue
		}
		if !r.Accepts(first+form, result.Text) {
			return
		}
		mended := r.tokenizer.MatchMenuKey(result.Text, s.Text)
		if !result.Exact {
			mended = withArgumentsOf(s.Text, mended)
		}
		texts[form] = withEdgesOf(s.Text, mended)
		// Where there are more forms than the source has, only the context tells them apart.
		sure := result.Exact && mended == result.Text && (result.InContext || len(results) <= 2)
		if !sure && (doubtful == nil || result.Score < doubtful.Score) {
			doubtful = &results[form]
		}
	}
	if slices.Equal(texts, e.Translations) {
		return
	}
	r.filled, r.plurals = true, r.plurals || e.HasPlural
	r.setTranslations(e, texts)
	if doubtful != nil {
		r.markForReview(e, *doubtful)
	}
}

// setTranslations rewrites the forms that differ, and adds or drops those at the end.
func (r *revision) setTranslations(e *po.Entry, texts []string) {
	starts := append(slices.Clone(e.Lines.Translations), e.Lines.Last+1)
	last := len(e.Translations) - 1
	for form, old := range e.Translations {
		var lines []string
		for i := form; i < len(texts) && (i == form || form == last); i++ {
			lines = append(lines, po.Field(e.TranslationKeyword(i), texts[i])...)
		}
		if len(lines) > 0 && old == texts[form] && (form < last || len(texts) == last+1) {
			continue
		}
		text := r.join(lines...)
		if !strings.ContainsAny(r.lines[starts[form+1]-2], "\r\n") { // the file ends without one
			text = strings.TrimSuffix(text, r.newline)
		}
		clear(r.lines[starts[form]-1 : starts[form+1]-1])
		r.lines[starts[form]-1] = text
	}
}

func (r *revision) join(lines ...string) string {
	if len(lines) == 0 {
		return ""
	}
	text := strings.Join(lines, r.newline) + r.newline
	r.added.WriteString(text)
	return text
}

func (r *revision) markForReview(e *po.Entry, result Result) {
	insert := func(line int, text string) { r.lines[line-1] = r.join(text) + r.lines[line-1] }
	switch {
	case e.Fuzzy():
	case e.Lines.Flags > 0:
		r.lines[e.Lines.Flags-1] = strings.Replace(r.lines[e.Lines.Flags-1], "#,", "#, fuzzy,", 1)
	default:
		insert(e.Lines.Key, "#, fuzzy")
	}
	kind := "machine translation"
	if result.Exact {
		kind = "from the memory; check its menu key and plural form"
	}
	insert(e.Lines.First, fmt.Sprintf("# Precedent: %s, best match %d%%", kind, result.Score))
}

// fits reports whether the new text can be written in the charset that the header
// declares. Those read as their Windows supersets are held to their own letters here,
// as gettext holds them.
func (r *revision) fits() bool {
	name := strings.ToLower(r.declared)
	ascii := strings.Contains(name, "ascii") || strings.HasPrefix(name, "ansi_x3")
	iso := strings.Contains(name, "8859") || strings.HasPrefix(name, "latin")
	checked := map[rune]bool{}
	for _, c := range r.added.String() {
		if c < 0x80 || checked[c] {
			continue
		}
		checked[c] = true
		data, err := r.charset.Encode(string(c))
		if err != nil || ascii || iso && len(data) == 1 && data[0] < 0xA0 || name == "" && len(data) < len(string(c)) {
			return false
		}
	}
	return true
}

// completeHeader supplies what a template leaves open, and what the new text needs.
func (r *revision) completeHeader(convert bool) {
	h := r.fields()
	if to := cmp.Or(r.to, r.options.To); r.template && to != "" && po.Tag(h.Get("Language")) == "" {
		h = h.With("Language", po.Locale(to))
	}
	if convert || !regexp.MustCompile(`(?i)charset\s*=\s*\S`).MatchString(h.Get("Content-Type")) || strings.HasSuffix(h.Get("Content-Type"), "=CHARSET") {
		name := "UTF-8"
		if !convert && r.options.Encoding != "" && !r.charset.Has('\U00010000') {
			name = r.options.Encoding
		}
		h = h.With("Content-Type", "text/plain; charset="+name)
	}
	if stated := h.Get("Plural-Forms"); po.PluralRule(stated).Forms() == 0 && (r.plurals || r.template && (stated != "" || r.declared == "")) {
		h = h.With("Plural-Forms", string(r.rule))
	}
	if r.header == nil {
		r.lines[0] = r.join((&po.Entry{Translations: []string{string(h)}}).Format()...) + r.newline + r.lines[0]
	} else {
		r.setTranslations(r.header, append([]string{string(h)}, r.header.Translations[1:]...))
	}
}
