package sentence

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/dlclark/regexp2"
)

// javaToken matches one escape, quantifier or character of a Java expression.
var javaToken = regexp.MustCompile(`(?s)\\Q.*?(?:\\E|$)|\\[pPx]\{[^}]*\}|\\.|\(\?U\)|&&\[\^|.`)

// fromJava rewrites what Java and ICU, whose expressions SRX files hold, spell otherwise
// than .NET, whose syntax regexp2 reads. A possessive quantifier becomes a greedy one,
// since it is nearly always there for speed.
func fromJava(expression string) string {
	var b strings.Builder
	var brackets []bool // the open character classes, and whether each was written out
	quantified := false
	for _, token := range javaToken.FindAllString(expression, -1) {
		inClass := len(brackets) > 0
		members, isClass := javaClass(token)
		switch {
		case token == "+" && quantified, token == "(?U)":
			token = ""
		case token == "[": // a class inside a class is their union
			if brackets = append(brackets, !inClass); inClass {
				token = ""
			}
		case token == "&&[^" && inClass:
			brackets, token = append(brackets, true), "-["
		case token == "]" && inClass:
			if !brackets[len(brackets)-1] {
				token = ""
			}
			brackets = brackets[:len(brackets)-1]
		case isClass && inClass:
			token = members
		case isClass:
			token = "[" + members + "]"
		case strings.HasPrefix(token, `\Q`):
			token = regexp2.Escape(strings.TrimSuffix(token[2:], `\E`))
		case strings.HasPrefix(token, `\p{Is`), strings.HasPrefix(token, `\P{Is`):
			token = token[:3] + token[5:]
		case strings.HasPrefix(token, `\x{`):
			if code, err := strconv.ParseInt(strings.TrimSuffix(token[3:], "}"), 16, 32); err == nil {
				token = regexp2.Escape(string(rune(code)))
			}
		case token == `\R`:
			token = `(?:\r\n|[\n-\r\u0085\u2028\u2029])`
		}
		quantified = !inClass && len(token) == 1 && strings.ContainsAny(token, "*+?}")
		b.WriteString(token)
	}
	return b.String()
}

// javaClass returns the members of a class of characters that .NET has no name for.
func javaClass(token string) (members string, ok bool) {
	switch token {
	case `\h`, `\p{Blank}`:
		return `\t\p{Zs}`, true
	case `\v`:
		return `\n-\r\u0085\u2028\u2029`, true
	case `\p{Lower}`, `\p{javaLowerCase}`, `\p{IsLowercase}`:
		return `\p{Ll}`, true
	case `\p{Upper}`, `\p{javaUpperCase}`, `\p{IsUppercase}`:
		return `\p{Lu}`, true
	case `\p{Alpha}`, `\p{IsAlphabetic}`, `\p{IsLetter}`:
		return `\p{L}`, true
	case `\p{Alnum}`:
		return `\p{L}\d`, true
	case `\p{Digit}`:
		return `\d`, true
	case `\p{Space}`, `\p{javaWhitespace}`:
		return `\s`, true
	case `\p{Punct}`:
		return `!-/:-@\x5b-\x60{-~`, true
	}
	return "", false
}
