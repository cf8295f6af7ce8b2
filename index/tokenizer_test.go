package index

import (
	"fmt"
	"hash/crc32"
	"testing"

	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/text"
)

// A change to the tokeniser that these model-written texts do not show needs one more of them.
var awkwardTexts = []string{
	"Die Straße schließt um 18:30 Uhr, z. B. am 3.10.2024 – für 1.234,50 € (ca. 5 %).",
	"Don't re-open Anna's e-mail: it's “fine”... isn't it?! U.S.A. 1,000.5 3rd A4 x86_64 v1.2.3",
	"L'homme qu'il a vu aujourd’hui\u00a0: « c'est-à-dire » ; dell'arte, σ' αγαπώ ΟΔΟΣ",
	"İSTANBUL'da ILIK ışık; O\u0308ffnen, ﬁn, co\u00adop, a\u200db 👩‍💻 ½ ٣٤ १२",
	"%s %1$d %.2f %(name)s %% {0} {name} {{count}} ${HOME} $1 \\n &amp; &#160; <b>bold</b> <g1>a</g1><x2/>",
	"_Open &File Save &As… 開く(_O) --dry-run -v /usr/bin C:\\Temp a.txt https://example.org/a?b=1 me@example.org #1 @you",
	"東京の図書館で３冊の本を読みました。我们明天去北京，好吗？ ภาษาไทย 한국어를 ｶﾀｶﾅ",
	"  IX-1p WANT++ GO-TO\tfs-JOHN \r\n two  spaces \xff ",
}

func TestFingerprintIsThatOfTheTokenizer(t *testing.T) {
	sum := crc32.NewIEEE()
	for _, language := range []string{"de", "en", "fr", "el", "tr", "ja", "zh", "th", "ase"} {
		for _, tokenized := range []bool{false, true} {
			tokenizer := text.NewTokenizer(language, tokenized)
			for _, raw := range awkwardTexts {
				s := tokenizer.Split(raw)
				fmt.Fprintln(sum, inverted.AppendForms(nil, s), tokenizer.SourceKeys(s), tokenizer.TargetKeys(s))
				for _, token := range s.Tokens {
					fmt.Fprintln(sum, inverted.Key(token), token.Start, token.End)
				}
			}
		}
	}
	if got := fmt.Sprintf("%08x", sum.Sum32()); got != tokenizerFingerprint {
		t.Errorf("text is now split differently; set tokenizerFingerprint to %q, so that older stores are noticed", got)
	}
}
