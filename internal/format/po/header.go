package po

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"

	"github.com/precedent-mt/precedent/internal/langtag"
)

// A Header is the translation of the empty text: lines of the form "Name: value".
type Header string

// Get returns the value of a field, or "".
func (h Header) Get(name string) string {
	for line := range strings.Lines(string(h)) {
		if key, value, _ := strings.Cut(line, ":"); strings.EqualFold(strings.TrimSpace(key), name) {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// With returns the header with a field replaced in its place, or else added.
func (h Header) With(name, value string) Header {
	field, before := name+": "+value+"\n", 0
	for line := range strings.Lines(string(h)) {
		if key, _, _ := strings.Cut(line, ":"); strings.EqualFold(strings.TrimSpace(key), name) {
			return h[:before] + Header(field) + h[before+len(line):]
		}
		before += len(line)
	}
	if h != "" && !strings.HasSuffix(string(h), "\n") {
		h += "\n"
	}
	return h + Header(field)
}

// Languages returns the tags that the header declares, or "".
func (h Header) Languages() (from, to string) {
	return Tag(h.Get("X-Source-Language")), Tag(h.Get("Language"))
}

// Charset returns the charset that the undecoded start of a catalog declares, or ""
// if it declares none, as a template does.
func Charset(head []byte) string {
	const field = "Content-Type:"
	start := bytes.Index(head, []byte(field))
	if start < 0 {
		return ""
	}
	// The field may be cut into several strings anywhere.
	const longestField = 200
	text := regexp.MustCompile(`"\s*"`).ReplaceAll(head[start:min(len(head), start+longestField)], nil)
	found := regexp.MustCompile(`^[^\\\n]*(?i:charset)\s*=\s*([\w.:-]+)`).FindSubmatch(text)
	if found == nil || strings.EqualFold(string(found[1]), "CHARSET") {
		return ""
	}
	return string(found[1])
}

// Tag turns the name of a locale, such as de_DE.UTF-8 or sr@latin, into a language tag.
// It returns "" for what is no locale.
func Tag(locale string) string {
	if len(locale) > langtag.MaxLength {
		return ""
	}
	locale, modifier, _ := strings.Cut(locale, "@")
	locale, _, _ = strings.Cut(locale, ".")
	parts := strings.Split(strings.ReplaceAll(locale, "_", "-"), "-")
	switch strings.ToLower(modifier) {
	case "latin":
		parts = slices.Insert(parts, 1, "Latn")
	case "cyrillic":
		parts = slices.Insert(parts, 1, "Cyrl")
	case "valencia":
		parts = append(parts, "valencia")
	}
	tag := strings.Join(parts, "-")
	if parsed, err := language.Parse(tag); err != nil || parsed.IsRoot() {
		return ""
	}
	return tag
}

// Locale turns a language tag into gettext's spelling of it.
func Locale(tag string) string {
	if rest, ok := strings.CutPrefix(tag, "sr-Latn"); ok {
		return "sr" + strings.ReplaceAll(rest, "-", "_") + "@latin"
	}
	return strings.ReplaceAll(tag, "-", "_")
}

// PathLanguage returns the language of a catalog at a path like de/LC_MESSAGES/x.mo, or "".
func PathLanguage(path string) string {
	parts := strings.Split(filepath.ToSlash(path), "/")
	if n := len(parts); n >= 3 && strings.HasPrefix(parts[n-2], "LC_") {
		return Tag(parts[n-3])
	}
	return ""
}
