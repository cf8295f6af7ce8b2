package compare

import (
	_ "embed" // for the page
	"html/template"
	"io"
	"slices"
)

//go:embed report.html
var page string

// A sentence is one line of the test set with its distinct translations.
type sentence struct {
	Line       int
	Source     string
	Match      int // 0 if it is not known or below LeastMatch
	References []string
	Versions   []version
}

// A version is a translation and the systems that gave it.
type version struct {
	Systems   []string
	Stretches []stretch // none if they gave no answer
	ChrF      float64
	Best      bool
	text      string
}

// WriteHTML writes the report as one page that needs no other file and no script.
func (r *Report) WriteHTML(w io.Writer) error {
	parsed, err := template.New("report").Parse(page)
	if err != nil {
		return err
	}
	var sentences []sentence
	for i, source := range r.experiment.Sources {
		if !blank(source) {
			sentences = append(sentences, r.sentence(i))
		}
	}
	return parsed.Execute(w, struct {
		*Report
		Sections []section
		Lines    []sentence
	}{r, r.sections(), sentences})
}

func (r *Report) sentence(i int) sentence {
	e := r.experiment
	s := sentence{Line: i + 1, Source: e.Sources[i], References: e.References[i]}
	if e.Matches != nil {
		s.Match = e.Matches[i]
	}
	best := 0.0
	for j, output := range e.Outputs {
		text := output.Texts[i]
		if same := slices.IndexFunc(s.Versions, func(v version) bool { return v.text == text }); same >= 0 {
			s.Versions[same].Systems = append(s.Versions[same].Systems, output.Name)
			continue
		}
		v := version{Systems: []string{output.Name}, ChrF: r.Systems[j].sentences[i].ChrF.Score(), text: text}
		if !blank(text) {
			v.Stretches = differences(text, s.References, e.Options.Lowercase)
		}
		s.Versions, best = append(s.Versions, v), max(best, v.ChrF)
	}
	for j := range s.Versions {
		s.Versions[j].Best = len(s.Versions) > 1 && s.Versions[j].ChrF == best
	}
	return s
}
