package align

import "strings"

// Draw returns a picture of an alignment, with a column for each source word and a row
// for each target word. A sure link is #, and a possible one ?. Every word ends a line,
// so the columns are straight in any script.
func Draw(source, target []string, links Gold) string {
	return draw(source, target, func(l Link) byte {
		switch {
		case contains(links.Sure, l):
			return '#'
		case contains(links.Possible, l):
			return '?'
		}
		return '.'
	})
}

// DrawAgainst is Draw for links that are held against a reference. One that it allows is
// #, and any other x. A sure link that was missed is o, and a possible one ?.
func DrawAgainst(source, target []string, links []Link, reference Gold) string {
	return draw(source, target, func(l Link) byte {
		found, sure, possible := contains(links, l), contains(reference.Sure, l), contains(reference.Possible, l)
		switch {
		case found && (sure || possible):
			return '#'
		case found:
			return 'x'
		case sure:
			return 'o'
		case possible:
			return '?'
		}
		return '.'
	})
}

func draw(source, target []string, mark func(Link) byte) string {
	if max(len(source), len(target)) > MaxWords {
		return "(too long to draw)\n" // the picture grows with the square of the length
	}
	var picture strings.Builder
	for i, word := range source {
		picture.WriteString(strings.Repeat("| ", i) + word + "\n")
	}
	for j, word := range target {
		for i := range source {
			picture.Write([]byte{mark(Link{uint16(i), uint16(j)}), ' '})
		}
		picture.WriteString(" " + word + "\n")
	}
	return picture.String()
}
