package po

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Compiles reports whether msgfmt would accept text as the given form of the entry's
// translation. It knows only c-format, where a wrong directive can crash the program;
// a text that is not so flagged always passes.
func (e *Entry) Compiles(form int, text string, rule PluralRule) bool {
	if !slices.Contains(e.Flags, "c-format") && !slices.Contains(e.Flags, "possible-c-format") {
		return true
	}
	source := e.ID
	if e.HasPlural {
		source = e.Plural
	}
	wanted, valid := arguments(source)
	if !valid {
		return true
	}
	have, valid := arguments(text)
	// A form for a few numbers may leave the number out, as in "one file".
	mayOmit := e.HasPlural && (form == 0 && !rule.FirstFormCounts() || form < rule.Forms()-1 && rule.Forms() > 3)
	if mayOmit {
		maps.DeleteFunc(wanted, func(number int, _ string) bool { return number > len(have) })
	}
	return valid && maps.Equal(wanted, have)
}

// arguments returns the type of each argument that a printf format takes, by number.
func arguments(format string) (types map[int]string, valid bool) {
	types = map[int]string{}
	next := 0
	position := func() int {
		rest := strings.TrimLeft(format, "0123456789")
		n, err := strconv.Atoi(format[:len(format)-len(rest)])
		if err != nil || !strings.HasPrefix(rest, "$") {
			return 0
		}
		format = rest[1:]
		return n
	}
	numbered := false
	take := func(number int, kind string) {
		if numbered = numbered || number > 0; number == 0 {
			next++
			number = next
		}
		types[number] = kind
	}
	width := func() {
		var starred bool
		if format, starred = strings.CutPrefix(format, "*"); starred {
			take(position(), "d")
		}
		format = strings.TrimLeft(format, "0123456789")
	}
	for {
		var found bool
		if _, format, found = strings.Cut(format, "%"); !found {
			return types, !numbered || next == 0
		}
		number := position()
		format = strings.TrimLeft(format, "-+ #0'I")
		if width(); strings.HasPrefix(format, ".") {
			format = format[1:]
			width()
		}
		var kind string
		if kind, format, valid = conversion(format); !valid {
			return nil, false
		} else if kind != "" {
			take(number, kind)
		}
	}
}

// conversion reads the size and letter that end a directive. The kind is "" for one
// that takes no argument.
func conversion(format string) (kind, rest string, valid bool) {
	if after, isMacro := strings.CutPrefix(format, "<PRI"); isMacro { // such as <PRIu64>: a letter and a size
		if macro, rest, closed := strings.Cut(after, ">"); closed && len(macro) > 1 {
			kind, _, valid = conversion(macro[:1])
			return macro[1:] + kind, rest, valid
		}
	}
	rest = strings.TrimLeft(format, "hlLqjzZt")
	size := format[:len(format)-len(rest)]
	for _, letters := range [...]string{"di", "uoxX", "feEFgGaA", "c", "s", "p", "n", "C", "S"} {
		if rest != "" && strings.Contains(letters, rest[:1]) {
			return size + letters[:1], rest[1:], true
		}
	}
	if strings.HasPrefix(rest, "%") || strings.HasPrefix(rest, "m") {
		return "", rest[1:], true
	}
	return "", "", false
}
