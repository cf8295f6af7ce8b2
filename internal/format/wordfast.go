package format

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/charmap"
)

// The cells of a unit in a Wordfast memory. Attributes follow.
const (
	wordfastDate = iota
	wordfastUser
	_ // how often it was used
	wordfastFrom
	wordfastSource
	wordfastTo
	wordfastTarget
	wordfastCells
)

func isWordfast(head []byte) bool {
	return regexp.MustCompile(`\A\s*"?%\d{8}~\d{6}"?\t`).Match(head)
}

func readWordfast(in *input, o Options, yield func(Record, error) bool) error {
	lines := newLineReader(in, o.Encoding)
	filter := pairFilter{wanted: o}
	escape := regexp.MustCompile(`&'[0-9A-Fa-f]{2};`)
	code := regexp.MustCompile(`&t(?:[A-Za-z0-9]{1,3}|=[^;\t]{1,200});`)
	for lines.next() {
		cells := strings.Split(lines.text, "\t")
		if filled(cells) == 0 || strings.HasPrefix(strings.TrimLeft(lines.text, `" `), "%") {
			continue
		}
		if len(cells) < wordfastCells {
			return &Error{File: in.name, Line: lines.number, Cause: errors.New("the unit has fewer than seven cells"), Remedy: "remove the line, or join it to the rest of its unit"}
		}
		for i, cell := range cells {
			cells[i] = escape.ReplaceAllStringFunc(cell, wordfastCharacter)
		}
		r := Record{From: strings.TrimSpace(cells[wordfastFrom]), To: strings.TrimSpace(cells[wordfastTo]), ChangedBy: cells[wordfastUser], Line: lines.number}
		r.Date, _ = time.Parse("20060102~150405", cells[wordfastDate])
		if strings.HasPrefix(cells[wordfastDate], "x") {
			r.Skip = "marked for deletion"
		}
		tags := map[string]string{}
		r.Source, r.SourceCodes = wordfastCodes(cells[wordfastSource], code, tags)
		r.Target, r.TargetCodes = wordfastCodes(cells[wordfastTarget], code, tags)
		for i, attribute := range cells[wordfastCells:] {
			if strings.TrimSpace(attribute) != "" {
				r.Properties = append(r.Properties, Property{"x-attribute-" + strconv.Itoa(i+1), attribute})
			}
		}
		if !yield(filter.apply(r), nil) {
			return nil
		}
	}
	if lines.err != nil {
		return lines.err
	}
	return filter.err(in.name)
}

// wordfastCharacter reads an escape such as &'92;, which gives a byte of Windows-1252.
func wordfastCharacter(escape string) string {
	b, _ := strconv.ParseUint(escape[2:4], 16, 8)
	return string(charmap.Windows1252.DecodeByte(byte(b)))
}

// wordfastCodes turns codes such as &tA; into neutral tags. Both sides of a unit share tags.
func wordfastCodes(text string, code *regexp.Regexp, tags map[string]string) (neutral string, codes []Code) {
	neutral = code.ReplaceAllStringFunc(text, func(markup string) string {
		if tags[markup] == "" {
			tags[markup] = "<x" + strconv.Itoa(len(tags)+1) + "/>"
		}
		codes = append(codes, Code{Tag: tags[markup], Markup: markup, Format: "wordfast"})
		return tags[markup]
	})
	return neutral, codes
}
