package text

import (
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/precedent-mt/precedent/internal/testenv"
)

// show prints tokens with a space between them, and literals in ⟦⟧.
func show(s Sentence) string {
	var words []string
	for _, token := range s.Tokens {
		if token.Literal() {
			token.Text = "⟦" + token.Text + "⟧"
		}
		words = append(words, token.Text)
	}
	return strings.Join(words, " ")
}

// showKeys prints glue marks as + and the mark of a class as #.
func showKeys(keys []string) string {
	return strings.NewReplacer(leftMark, "+", rightMark, "+", classMark, "#").Replace(strings.Join(keys, " "))
}

func TestSplit(t *testing.T) {
	for _, c := range []struct{ language, text, want string }{
		{"en", "Don't touch the man’s hat, O'Brien!", "Don 't touch the man ’s hat , O'Brien !"},
		{"fr-CA", "L'homme qu’il voit", "L' homme qu’ il voit"},
		{"tr", "Tom'un payı %50, 1990'da", "Tom 'un payı % ⟦50⟧ , ⟦1990⟧ 'da"},
		{"de", "E-Mail und/oder 50% der 100%igen 5%-Hürde", "E - Mail und / oder ⟦50⟧ % der ⟦100⟧ % igen ⟦5⟧ % - Hürde"},
		{"de", "Dateiname und -größe, Ein- und -ausgabe z.B.", "Dateiname und - größe , Ein - und - ausgabe z . B ."},
		{"de", "Gru\u0308ße… um 10:30 für 3,5 oder 1.000.", "Grüße … um ⟦10:30⟧ für ⟦3,5⟧ oder ⟦1.000⟧ ."},
		{"en", "mp3 2nd v1.2 wait...", "mp3 2nd v1.2 wait ..."},
		{"en", "||| [] <s> & a", "| | | [ ] < s > & a"},
		{"en", "<file name> <FILE> <b>x</b><br/>", "< file name > < FILE > ⟦<b>⟧ x ⟦</b>⟧ ⟦<br/>⟧"},
		{"en", `<g>x</g> <a href="u v">`, `⟦<g>⟧ x ⟦</g>⟧ ⟦<a href="u v">⟧`},
		{"en", "can%'t use %<-O2%> at %dx%d", "can %'t use ⟦%<⟧ ⟦-O2⟧ ⟦%>⟧ at ⟦%d⟧ x ⟦%d⟧"},
		{"en", "(see https://example.org/a_(b)?c=1).", "( see ⟦https://example.org/a_(b)?c=1⟧ ) ."},
		{"en", `one\ntwo costs $15`, `one ⟦\n⟧ two costs $ ⟦15⟧`},
		{"en", "R&D at AT&T sets wal_level.", "R & D at AT & T sets ⟦wal_level⟧ ."},
		{"en", "a\x01b", "a ⟦\x01⟧ b"},
		{"en", "hi 👩\u200d💻!", "hi 👩\u200d💻 !"},
		{"bn", "আমি র\u200d্যাব দেখি।", "আমি র\u200d্যাব দেখি ।"},
		{"ja", "私はTomと東京へ行く。", "私 は Tom と 東京 へ 行く 。"},
		{"zh", "我有３本书。", "我 有 ⟦３⟧ 本 书 。"},
		{"th", "น้ำดี", "น้ำ ดี"},
	} {
		if got := show(NewTokenizer(c.language, false).Split(c.text)); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestLiteralClasses(t *testing.T) {
	const ordered = "%s %-10.3lf %qs %q+D %.*s %lld %@ %d %< %> {} {:d} <b> </b> <br/>"
	for class, literals := range map[string]string{
		classNumber:       "7 3,5 1.000,25 ৩",
		classStringFormat: "%s %1$s %qs %q+D %.*s %(name)s %@",
		classNumberFormat: "%d %-10.3lf %lld %(n)d %2$u",
		classVariable:     "%1 %L1 %PRODUCTNAME %name% {} {:d} {0} {{a.b}} ${x} $(ARG1) $1 $NAME $name$ [X12X] %{n}",
		classOpeningTag:   "<b> %<",
		classClosingTag:   "</b> %>",
		classEmptyTag:     "<br/>",
		classSymbol:       `%% %%r %%0A &amp; &#x2013; \t \u00e4`,
		classAddress:      `http://a.example/b www.example.org a.b@example.org /usr/bin ~/notes ../up C:\Temp config.xml`,
		classFlag:         "-v -fno-rtti --dry-run",
		classIdentifier:   "max_connections LC_ALL __init__",
	} {
		for literal := range strings.FieldsSeq(literals) {
			for _, tokenized := range []bool{false, true} {
				tokens := NewTokenizer("en", tokenized).Split("use " + literal + " .").Tokens
				if len(tokens) != 3 || tokens[1].Text != literal || tokens[1].Key != class {
					t.Errorf("%s is not one %s: %v", literal, class[1:], tokens)
				} else if got := tokens[1].Ordered(); got != slices.Contains(strings.Fields(ordered), literal) {
					t.Errorf("%s: Ordered is %v", literal, got)
				}
			}
		}
	}
	if got := show(NewTokenizer("en", false).Split("{ $size } {{ a }}")); got != "⟦{ $size }⟧ ⟦{{ a }}⟧" {
		t.Errorf("padded variables: %s", got)
	}
}

func TestSameLiteral(t *testing.T) {
	for pair, want := range map[string]bool{
		"3,5 3.5": true, "１２ 12": true, "৩ 3": true, "%s %2$s": true, "{0} {0}": true,
		"12 21": false, "%s %d": false, "%1$s %2$s": false, "%1 %2": false, "a a": false,
	} {
		tokens := NewTokenizer("en", false).Split(pair).Tokens
		if got := SameLiteral(tokens[0], tokens[1]); got != want {
			t.Errorf("%s: got %v", pair, got)
		}
	}
}

func TestKeys(t *testing.T) {
	for _, c := range []struct{ language, text, source, target string }{
		{"en", `He said ("It’s so…").`, `he said ( "+ it 's so ... +" ) .`, `he said (+ "+ it +’s so +… +" +) +.`},
		{"de", "„E-Mail“ - Ein- und Aus", `"+ e +-+ mail +" - ein +- und aus`, "„+ e +-+ mail +“ - ein +- und aus"},
		{"fr", "« L'eau »", `"+ l' eau +"`, "« l'+ eau »"},
		{"en", "the girls' <b>%dpx.</b>", "the girls ' #open #integer px . #close", "the girls +' #open+ #integer+ px +. +#close"},
		{"el", "ΟΔΟΣ", "οδος", "οδος"},
		{"tr", "IŞIK İyi", "ışık iyi", "ışık iyi"},
		{"zh", "好。", "好 。", "好 。"},
	} {
		tokenizer := NewTokenizer(c.language, false)
		s := tokenizer.Split(c.text)
		if got := showKeys(tokenizer.SourceKeys(s)); got != c.source {
			t.Errorf("source keys:\n got %s\nwant %s", got, c.source)
		}
		if got := showKeys(tokenizer.TargetKeys(s)); got != c.target {
			t.Errorf("target keys:\n got %s\nwant %s", got, c.target)
		}
	}
}

func TestTokenized(t *testing.T) {
	tokenizer := NewTokenizer("ja", true)
	s := tokenizer.Split(" E-Mail,  don't 東京へ 3 . ")
	if got, _ := tokenizer.Join(piecesOf(tokenizer, s), s); got != "E-Mail, don't 東京へ 3 ." {
		t.Errorf("joined as %q", got)
	}
	if got := showKeys(tokenizer.TargetKeys(s)); got != "e-mail, don't 東京へ #number ." {
		t.Errorf("keys %q", got)
	}
}

func TestGlossesAreWordsAsWritten(t *testing.T) {
	const glosses = "__ON__ loc-NORD S+H running␣hare|Brows=f|Mouth=Ao"
	for _, language := range []string{"gsg", "sgn-DE"} {
		tokenizer := NewTokenizer(language, false)
		s := tokenizer.Split(glosses)
		if got := tokenizer.TargetKeys(s); !slices.Equal(got, strings.Fields(glosses)) || !slices.Equal(got, tokenizer.SourceKeys(s)) {
			t.Errorf("%s: got %q", language, got)
		}
		if got := tokenizer.Recase("loc-NORD", Title); got != "loc-NORD" {
			t.Errorf("%s: got %q", language, got)
		}
	}
}

func TestCase(t *testing.T) {
	for word, want := range map[string]Shape{"house": Lower, "東京": Lower, "Über": Title, "I": Title, "EU": Upper, "MP3": Upper, "iPhone": Mixed} {
		if got := ShapeOf(word); got != want {
			t.Errorf("%s has shape %d, want %d", word, got, want)
		}
	}
	for _, c := range [][4]string{
		{"de", "straße", "Straße", "STRASSE"}, {"tr", "iyi", "İyi", "İYİ"}, {"el", "οδός", "Οδός", "ΟΔΟΣ"}, {"nl", "ijs", "IJs", "IJS"},
	} {
		tokenizer := NewTokenizer(c[0], false)
		if title, upper := tokenizer.Recase(c[1], Title), tokenizer.Recase(c[1], Upper); title != c[2] || upper != c[3] {
			t.Errorf("%s became %s and %s", c[1], title, upper)
		}
	}
	s := NewTokenizer("de", false).Split(`„Komm am 3. Mai, z. B. Montag.“ Er rief: <b>Nein</b>, Tom`)
	var initial []string
	for i, token := range s.Tokens {
		if s.Initial(i) {
			initial = append(initial, token.Text)
		}
	}
	if !slices.Equal(initial, []string{"Komm", "Er", "Nein"}) {
		t.Errorf("initial words: %v", initial)
	}
}

// checkSentence holds what must be true of any text in any language.
func checkSentence(t interface{ Fatalf(string, ...any) }, tokenizer *Tokenizer, raw string) {
	s := tokenizer.Split(raw)
	if again := tokenizer.SplitInto(tokenizer.Split(`Say "%s" 3 times.`).Tokens, raw); !slices.Equal(again.Tokens, s.Tokens) {
		t.Fatalf("%q gives %+v, but over other tokens %+v", raw, s.Tokens, again.Tokens)
	}
	keys := tokenizer.TargetKeys(s)
	end := 0
	for i, token := range s.Tokens {
		if token.Text == "" || token.Key == "" || token.Start < end || token.End < token.Start || token.End > len(raw) {
			t.Fatalf("%q: bad token %+v", raw, token)
		}
		end = token.End
		if norm.NFC.IsNormalString(raw) && !s.menu.present() && raw[token.Start:token.End] != token.Text {
			t.Fatalf("%q: token %+v is not at its place", raw, token)
		}
		if IsLiteralKey(keys[i]) != token.Literal() {
			t.Fatalf("%q: key %q for %+v", raw, keys[i], token)
		}
		if _, key := tokenizer.Copy(s, i); key != keys[i] {
			t.Fatalf("%q: Copy gives key %q, TargetKeys %q", raw, key, keys[i])
		}
		s.Initial(i)
		token.Ordered()
	}
	tokenizer.SourceKeys(s)
	pieces := piecesOf(tokenizer, s)
	text, spans := tokenizer.Join(pieces, s)
	if s.menu.present() {
		return
	}
	for i, span := range spans {
		if text[span[0]:span[1]] != pieces[i].Text {
			t.Fatalf("%q: piece %q is not at %v of %q", raw, pieces[i].Text, span, text)
		}
	}
	visible := func(s string) string {
		return strings.Join(strings.FieldsFunc(s, func(r rune) bool {
			return unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark
		}), "")
	}
	if utf8.ValidString(raw) && visible(text) != visible(norm.NFC.String(raw)) {
		t.Fatalf("%q came back as %q", raw, text)
	}
}

func TestAnyText(t *testing.T) {
	parts := strings.Split(`a|Wort|é|ß|Σ|3|.|,|-|'|"|(|)|_|&|~|%|s|$|{|}|<|>|/|\|@|:|東|が|น้|<b>|%s| | | `+"|\u0301|\x02", "|")
	testenv.Property(t, func(t *rapid.T) {
		raw := strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 0, 20).Draw(t, "parts"), "")
		tokenizer := NewTokenizer(rapid.SampledFrom([]string{"en", "fr", "tr", "zh"}).Draw(t, "language"), rapid.Bool().Draw(t, "tokenized"))
		checkSentence(t, tokenizer, raw)
		if composed, decomposed := show(tokenizer.Split(raw)), show(tokenizer.Split(norm.NFD.String(raw))); composed != decomposed {
			t.Fatalf("%q gives %q, but decomposed %q", raw, composed, decomposed)
		}
	})
}

func FuzzSplit(f *testing.F) {
	for _, seed := range []string{"Don't _open <b>%1$s</b>…", "東京へ(&F)", "e\u0301 {{a}} $(x) http://a.b/c -v|F", "\xff%(a)s &amp; \\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		for _, language := range []string{"en", "fr", "ja"} {
			checkSentence(t, NewTokenizer(language, false), raw)
		}
		checkSentence(t, NewTokenizer("en", true), raw)
	})
}

// BenchmarkOpenLiterals shows that text which keeps starting a literal and never
// ends it costs the same for each byte at any length.
func BenchmarkOpenLiterals(b *testing.B) {
	tokenizer := NewTokenizer("en", false)
	for _, size := range []struct {
		name    string
		repeats int
	}{{"short", 1 << 10}, {"long", 1 << 14}} {
		var raw string
		for _, part := range []string{"<x>", "<a ", "{{", "%(", "a.", "a-", "-", "$(", "&a", "1.", "'", "e\u0301"} {
			raw += strings.Repeat(part, size.repeats) + "@ "
		}
		b.Run(size.name, func(b *testing.B) {
			b.SetBytes(int64(len(raw)))
			b.ReportAllocs()
			for b.Loop() {
				s := tokenizer.Split(raw)
				tokenizer.Join(piecesOf(tokenizer, s), s)
			}
		})
	}
}
