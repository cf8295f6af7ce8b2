package format

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/precedent-mt/precedent/internal/xmlscan"
)

// XML has no way to spell most control characters. Outside segments, where no element
// can stand for one, we write _x001B_ as Office Open XML does, and _x005F_ for an
// underscore that would be misread. Only files that we wrote are read so.
var (
	unspellable = regexp.MustCompile(`[\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}]|_x[0-9A-F]{4}`)
	spelled     = regexp.MustCompile(`_x[0-9A-F]{4}_`)
)

func spellControls(text string) string {
	if !strings.Contains(text, "_x") && !strings.ContainsFunc(text, forbidden) {
		return text
	}
	return unspellable.ReplaceAllStringFunc(text, func(match string) string {
		first := []rune(match)[0]
		return fmt.Sprintf("_x%04X_%s", first, match[len(string(first)):])
	})
}

func forbidden(r rune) bool { return !xmlscan.Allowed(r) }

func unspellControls(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return spelled.ReplaceAllStringFunc(text, func(match string) string { return hexCharacter(match[2:6]) })
}

// hexCharacter returns the character that has a hexadecimal number, or "".
func hexCharacter(digits string) string {
	code, err := strconv.ParseUint(digits, 16, 21)
	if err != nil {
		return ""
	}
	return string(rune(code))
}

// unspellAll undoes spellControls in all of an element but the running text of its
// segments, which has elements for control characters.
func unspellAll(n *xmlscan.Node) {
	for i := range n.Attributes {
		n.Attributes[i].Value = unspellControls(n.Attributes[i].Value)
	}
	switch n.Local() {
	case "seg", "hi", "source", "target", "g", "pc":
	default:
		if len(n.Children) > 1 && !slices.ContainsFunc(n.Children, isElement) { // a long text comes in pieces
			n.Children = []*xmlscan.Node{{Text: n.Content()}}
		}
		for i, child := range n.Children {
			if text := unspellControls(child.Text); text != child.Text {
				n.Children[i] = &xmlscan.Node{Text: text}
			}
		}
	}
	for _, child := range n.Children {
		if child.Name != "" {
			unspellAll(child)
		}
	}
}

func isElement(n *xmlscan.Node) bool { return n.Name != "" }
