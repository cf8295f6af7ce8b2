package document

// IsInline holds for the elements that lie within a sentence. Any other tag ends one,
// and so does <br>, since words must not move from one line of an address to another.
func IsInline(name string) bool {
	switch name {
	case "a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "code", "data", "del", "dfn", "em", "font", "i", "img",
		"input", "ins", "kbd", "mark", "math", "nobr", "q", "s", "samp", "small", "span", "strike", "strong", "sub", "sup",
		"time", "tt", "u", "var", "wbr":
		return true
	}
	return false
}

func isVoid(name string) bool {
	switch name {
	case "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "param", "source", "track", "wbr":
		return true
	}
	return false
}

// isRawText holds for the elements that contain neither tags nor prose.
func isRawText(name string) bool {
	switch name {
	case "iframe", "noembed", "noframes", "plaintext", "script", "style", "textarea", "xmp":
		return true
	}
	return false
}

// isCode holds for the elements whose text is not translated unless they ask for it.
func isCode(name string) bool {
	switch name {
	case "code", "kbd", "listing", "math", "pre", "samp", "tt", "var":
		return true
	}
	return false
}

// endedBy returns the elements whose start ends an open one.
func endedBy(open string) []string {
	switch open {
	case "li":
		return []string{"li"}
	case "dt", "dd":
		return []string{"dt", "dd"}
	case "option":
		return []string{"option", "optgroup"}
	case "td", "th":
		return []string{"td", "th", "tr", "tbody", "tfoot"}
	case "tr":
		return []string{"tr", "tbody", "tfoot"}
	case "thead", "tbody":
		return []string{"tbody", "tfoot"}
	}
	return nil
}
