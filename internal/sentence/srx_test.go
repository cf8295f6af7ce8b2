package sentence

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/precedent-mt/precedent/internal/testenv"
)

const twoLanguages = `<srx xmlns="http://www.lisa.org/srx20"><header cascade="yes"/><body><languagerules>
<languagerule languagerulename="English"><rule break="no"><beforebreak>\bMr\.</beforebreak><afterbreak>\s</afterbreak></rule></languagerule>
<languagerule languagerulename="All">
<rule><beforebreak>[.;]+</beforebreak><afterbreak>\s</afterbreak></rule>
<rule break="no"><beforebreak>;</beforebreak></rule><rule><afterbreak>é</afterbreak></rule></languagerule>
</languagerules><maprules><languagemap languagepattern="EN.*" languagerulename="English"/><languagemap languagepattern=".*" languagerulename="All"/></maprules></body></srx>`

func splitBy(t *testing.T, srx, language string) func(string) []string {
	t.Helper()
	rules, err := ReadSRX([]byte(srx), "rules.srx", language)
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) []string {
		parts, err := rules.Split(text)
		if err != nil {
			t.Fatal(err)
		}
		return parts
	}
}

func TestRulesCascade(t *testing.T) {
	checkCuts(t, splitBy(t, twoLanguages, "en-GB"), "Mr. Ünal;| <g1>yes.</g1>| no")
	checkCuts(t, splitBy(t, twoLanguages, "de"), "Mr.| Ünal")
	checkCuts(t, splitBy(t, strings.Replace(twoLanguages, `cascade="yes"`, `cascade="no"`, 1), "en"), "One. Two")
}

// The standard's own algorithm tries every rule at every position.
func TestRulesAgreeWithTheStandard(t *testing.T) {
	split := splitBy(t, twoLanguages, "en")
	rule := func(before, after string) func(string, int) bool {
		b, a := regexp.MustCompile(before+"$"), regexp.MustCompile("^"+after)
		return func(text string, at int) bool { return b.MatchString(text[:at]) && a.MatchString(text[at:]) }
	}
	rules, breaks := []func(string, int) bool{rule(`(^|[^\pL])Mr\.`, `\s`), rule(`[.;]+`, `\s`), rule(";", ""), rule("", "é")}, []bool{false, true, false, true}
	testenv.Property(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(rapid.SampledFrom([]string{"Mr", ".", ";", " ", "é", "a"})).Draw(t, "text"), "")
		var want []string
		start := 0
		for at := range text {
			if i := slices.IndexFunc(rules, func(matches func(string, int) bool) bool { return matches(text, at) }); at > 0 && i >= 0 && breaks[i] {
				want, start = append(want, text[start:at]), at
			}
		}
		if got, want := split(text), append(want, text[start:]); !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestJavaExpressions(t *testing.T) {
	for _, c := range [][3]string{
		{`\Qa.+\E`, "a.+", "abb"}, {`a++b`, "aab", "b"}, {`\++`, "++", "a"}, {`\p{Lu}+`, "AB", "a"}, {`[\p{Punct}\h]+`, "[ ]", "a"},
		{`[a-z&&[^b]]`, "a", "b"}, {`[a[bc]]`, "c", "["}, {`\p{IsGreek}`, "α", "a"}, {`\x{2026}\R`, "…\r\n", "…"},
	} {
		pattern, err := compile("^(?:" + fromJava(c[0]) + ")$")
		if err != nil {
			t.Fatalf("%s: %v", c[0], err)
		}
		yes, _ := pattern.MatchString(c[1])
		if no, _ := pattern.MatchString(c[2]); !yes || no {
			t.Errorf("%s, as %s: matches %q %v and %q %v", c[0], pattern, c[1], yes, c[2], no)
		}
	}
}

func TestBadRules(t *testing.T) {
	for srx, want := range map[string]string{
		"": "not XML", "<tmx/>": "<srx>", twoLanguages[:200]: "line 2", "<srx/>": "no rules for the language en",
		strings.Replace(twoLanguages, "[.;]", "(", 1): `rule 1 of "All"`,
	} {
		if _, err := ReadSRX([]byte(srx), "rules.srx", "en"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPublishedRules(t *testing.T) {
	for _, c := range [][3]string{
		{"okapi-defaultSegmentation.srx", "en", "Ask Dr. Roe.| She knows."},
		{"okapi-sample20.srx", "en", "Ask Dr. Roe.| She knows."},
		{"okapi-language_tools_german.srx", "de", "Das gilt bzw. Teile davon, vgl. Anhang.| Mehr folgt."},
	} {
		srx, err := os.ReadFile(testenv.Data(t, "formats/srx/"+c[0]))
		if err != nil {
			t.Fatal(err)
		}
		checkCuts(t, splitBy(t, string(srx), c[1]), c[2])
	}
}

func FuzzReadSRX(f *testing.F) {
	f.Add(twoLanguages, "Mr. A; b")
	f.Fuzz(func(t *testing.T, srx, text string) {
		if rules, err := ReadSRX([]byte(srx), "rules.srx", "en"); err == nil {
			if parts, err := rules.Split(text); err == nil && strings.Join(parts, "") != text {
				t.Errorf("%q is cut into %q", text, parts)
			}
		}
	})
}
