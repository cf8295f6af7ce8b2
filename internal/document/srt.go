package document

import (
	"regexp"
	"strings"
)

// subtitleColumns is the usual limit of broadcasters for a line of a subtitle.
const subtitleColumns = 42

var (
	subtitleTiming = regexp.MustCompile(`^\d+:\d+:\d+(?:[,.:]\d+)?\s*-->\s*\d+:\d+:\d+`)
	// subtitleCode matches a tag, or an override such as {\an8}.
	subtitleCode = regexp.MustCompile(`<(/?)([a-zA-Z]+)[^<>\r\n]*>|\{\\[^{}\r\n]*\}`)
	// speaker matches the dash that gives a line to another voice.
	speaker = regexp.MustCompile(`^(?:` + subtitleCode.String() + `)*[-–—]\s*`)
	// subtitleMarkup matches what a player would not show. The format has no escapes.
	subtitleMarkup = regexp.MustCompile(`<[/a-zA-Z]|\{\\|-->`)
)

// readSRT reads SubRip subtitles: cues of a number, a timing and lines of text.
func readSRT(data []byte, o Options) (Document, error) {
	d, err := newSpliced(data, o, "")
	if err != nil {
		return nil, err
	}
	lookAlikes := strings.NewReplacer("-->", "→", "<", "‹", `{\`, `{ \`)
	r := &run{spliced: d, style: eachText(func(text string) string {
		return subtitleMarkup.ReplaceAllStringFunc(onOneLine(text), lookAlikes.Replace)
	})}
	var speech []textLine
	inCue, cues := false, 0
	for line := range textLines(d.source) {
		text := d.source[line.start:line.end]
		timing := subtitleTiming.MatchString(text)
		if n := len(speech) - 1; timing && n >= 0 && strings.Trim(d.source[speech[n].start:speech[n].end], "0123456789") == "" {
			speech = speech[:n] // the next cue's number, with no empty line before it
		}
		if timing || text == "" || speaker.MatchString(text) {
			r.speech(speech)
			speech = speech[:0]
		}
		switch {
		case timing:
			inCue = true
			cues++
		case text == "":
			inCue = false
		case inCue:
			speech = append(speech, line)
		case strings.Contains(text, "-->"):
			d.fail(line.start, "write it as 00:00:01,000 --> 00:00:02,500", "the timing cannot be read")
		}
	}
	if r.speech(speech); cues == 0 && strings.TrimSpace(d.source) != "" {
		d.fail(0, "name its format with --format", "it has no timing, so it is not a file of subtitles")
	}
	return d.finish()
}

// speech adds the lines that one voice has in a cue.
func (r *run) speech(lines []textLine) {
	if len(lines) == 0 {
		return
	}
	start, end := lines[0].start, lines[len(lines)-1].end
	widest := subtitleColumns
	for _, line := range lines {
		widest = max(widest, columns(subtitleCode.ReplaceAllString(r.source[line.start:line.end], "")))
	}
	r.paragraphs = append(r.paragraphs, paragraph{start, end, layout{min(widest, 2*subtitleColumns), lineBreakAfter(r.source, end), true}})
	start += len(speaker.FindString(r.source[start:lines[0].end]))
	at := start
	for _, code := range subtitleCode.FindAllStringSubmatchIndex(r.source[start:end], -1) {
		r.words(at, start+code[0])
		if at = start + code[1]; code[4] < 0 {
			continue // an override holds from where it stands
		}
		tag := piece{kind: opening, start: start + code[0], end: at, text: strings.ToLower(r.source[start+code[4] : start+code[5]])}
		if code[3] > code[2] {
			tag.kind = closing
		}
		r.add(tag)
	}
	r.words(at, end)
	r.flush()
}
