package metric

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// naive13a returns the tokeniser as it is defined: four substitutions in turn.
func naive13a() func(string) []string {
	symbol := regexp.MustCompile("[!-&(-+/:-@[-`{-~]")
	pointAfter := regexp.MustCompile(`(\D)([.,])`)
	pointBefore := regexp.MustCompile(`([.,])(\D)`)
	hyphen := regexp.MustCompile(`(\d)-`)
	return func(line string) []string {
		line = " " + unescape13a(strings.TrimRightFunc(line, isSpace)) + " "
		line = symbol.ReplaceAllString(line, " $0 ")
		line = pointAfter.ReplaceAllString(line, "$1 $2 ")
		line = pointBefore.ReplaceAllString(line, " $1 $2")
		return fields(hyphen.ReplaceAllString(line, "$1 - "))
	}
}

func TestTokenize13a(t *testing.T) {
	for line, want := range map[string]string{
		"It's 3.5 km, (well-lit).":    "It's 3.5 km , ( well-lit ) .",
		"1,000-2,000 in 1999.":        "1,000 - 2,000 in 1999 .",
		"„Ja“\u00a0a..5":              "„Ja“ a . .5",
		"&quot;a&amp;lt;b<skipped>c":  `" a < bc`,
		"hyphen-\nated\nline, end-\n": "hyphenated line , end-",
	} {
		if got := strings.Join(tokenize13a(line), " "); got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

func TestTokenize13aEqualsItsDefinition(t *testing.T) {
	naive, random, alphabet := naive13a(), rand.New(rand.NewPCG(4, 4)), []rune("..,,--11aé' (\u2009")
	for range 20000 {
		line := make([]rune, random.IntN(10))
		for i := range line {
			line[i] = alphabet[random.IntN(len(alphabet))]
		}
		if got, want := tokenize13a(string(line)), naive(string(line)); !slices.Equal(got, want) {
			t.Fatalf("%q gives %q, want %q", string(line), got, want)
		}
	}
}

func FuzzTokenize13a(f *testing.F) {
	f.Add("1.,2 a...3-4 &amp; \xff[x]\x1c~")
	naive := naive13a()
	f.Fuzz(func(t *testing.T, line string) {
		if got, want := tokenize13a(line), naive(line); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestTokenizeChrFCutsOneMark(t *testing.T) {
	if got, want := strings.Join(tokenizeChrF(`(so) "é ? é.`), " "), `(so ) " é ? é .`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
