package pairing

import (
	"errors"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/sentence"
)

// ReadFiles reads a document and its translation. Of the options it uses the encoding,
// the languages, and the name of a document format. Without that, a file's extension
// decides, and plain text is running text unless it seems to have a sentence on each line.
func ReadFiles(sourcePath, targetPath string, o format.Options) (source, target *Document, err error) {
	if sourcePath == "-" && targetPath == "-" {
		return nil, nil, errors.New("only one of the documents can be standard input")
	}
	if source, err = readFile(sourcePath, o.From, o); err != nil {
		return nil, nil, err
	}
	target, err = readFile(targetPath, o.To, o)
	return source, target, err
}

func readFile(path, language string, o format.Options) (*Document, error) {
	name := path
	if path == "-" {
		name = "standard input"
	}
	file, err := format.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := document.Load(file, name)
	if err != nil {
		return nil, err
	}
	if o.Format == "" {
		o.Format = formatByName(path)
	}
	parts, declared, err := readParts(data, o.Format, document.Options{Name: name, Encoding: o.Encoding})
	if err != nil {
		return nil, err
	}
	if language == "" {
		language, _ = langtag.Parse(declared) // what is no tag declares nothing
	}
	if o.Format == "" && !oneSentenceEach(parts) {
		o.Format = "text"
		if parts, _, err = readParts(data, o.Format, document.Options{Name: name, Encoding: o.Encoding}); err != nil {
			return nil, err
		}
	}
	if o.Format == "" || strings.EqualFold(o.Format, linesFormat) {
		return FromSentences(name, language, parts), nil
	}
	return FromParagraphs(name, language, parts), nil
}

const linesFormat = "lines"

func formatByName(path string) string {
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".gz" || extension == ".zst" {
		path = path[:len(path)-len(extension)]
	}
	found, _ := document.ForFile(path)
	return found.Name
}

// readParts returns a document's paragraphs, or without a format its lines.
func readParts(data []byte, formatName string, o document.Options) (parts []string, language string, err error) {
	if formatName == "" {
		formatName = linesFormat
	}
	f, err := document.Find(formatName)
	if err != nil {
		return nil, "", err
	}
	doc, err := f.Read(data, o)
	if err != nil {
		return nil, "", err
	}
	for _, segment := range doc.Segments() {
		parts = append(parts, segment.Text)
	}
	language, _ = doc.Languages()
	return parts, language, nil
}

// oneSentenceEach reports whether few lines hold several sentences, as paragraphs do, or
// break off in the middle of one, as wrapped text does.
func oneSentenceEach(lines []string) bool {
	const linesPerMisfit = 8
	misfits := 0
	for i, line := range lines {
		last, _ := utf8.DecodeLastRuneInString(line)
		first, _ := utf8.DecodeRuneInString(lines[min(i+1, len(lines)-1)])
		brokenOff := i+1 < len(lines) && (unicode.IsLetter(last) || last == ',') && unicode.IsLetter(first) && !unicode.IsUpper(first)
		if brokenOff || len(sentence.Abbreviations{}.Split(line)) > 1 {
			misfits++
		}
	}
	return misfits*linesPerMisfit <= len(lines)
}

// FromSentences returns a document that is cut already.
func FromSentences(name, language string, sentences []string) *Document {
	d := &Document{Name: name, Language: language}
	for _, text := range sentences {
		d.Sentences = append(d.Sentences, Sentence{Text: text})
	}
	return d
}

// FromParagraphs cuts a document twice: by the shapes of words, and then with the
// abbreviations which that has shown. A cut too many does little harm, since a bead can
// join the parts again.
func FromParagraphs(name, language string, paragraphs []string) *Document {
	var learner sentence.Learner
	for _, paragraph := range paragraphs {
		for _, text := range (sentence.Abbreviations{}).Split(paragraph) {
			learner.Add(text)
		}
	}
	d, abbreviations := &Document{Name: name, Language: language}, learner.Abbreviations()
	for _, paragraph := range paragraphs {
		for i, text := range abbreviations.Split(paragraph) {
			if text = strings.TrimSpace(text); text != "" {
				d.Sentences = append(d.Sentences, Sentence{text, i == 0})
			}
		}
	}
	return d
}
