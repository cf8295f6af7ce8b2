package format

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A MosesConfig is what a moses.ini says, of the kind that Moses has read since 2013.
type MosesConfig struct {
	Features        []MosesFeature
	DistortionLimit int // negative for none
}

// A MosesFeature is a line of the section [feature], with its weights.
type MosesFeature struct {
	Kind, Name string
	Arguments  map[string]string
	Weights    []float32 // nil if the file gives none
	Line       int
}

// mosesRunSettings are the sections that change how Moses runs and searches, and not its model.
const mosesRunSettings = " threads verbose v stack s beam-threshold b search-algorithm cube-pruning-pop-limit cbp " +
	"cube-pruning-diversity cbd max-phrase-length max-trans-opt-per-coverage n-best-list n-best-factor use-persistent-cache "

// ReadMosesConfig reads a moses.ini.
func ReadMosesConfig(path string) (*MosesConfig, error) {
	return readMosesConfig(Lines(path, Options{}), path)
}

func readMosesConfig(lines iter.Seq2[string, error], name string) (*MosesConfig, error) {
	r := mosesConfigReader{config: MosesConfig{DistortionLimit: -1}, weights: map[string]MosesFeature{}, kinds: map[string]int{}}
	for line, err := range lines {
		if r.line++; err != nil {
			return nil, err
		}
		line, _, _ = strings.Cut(line, "#")
		if err := r.read(strings.Fields(line)); err != nil {
			return nil, &Error{File: name, Line: r.line, Cause: err}
		}
	}
	for i := range r.config.Features {
		feature := &r.config.Features[i]
		feature.Weights = r.weights[feature.Name].Weights
		delete(r.weights, feature.Name)
	}
	stray := MosesFeature{Line: math.MaxInt}
	for _, weights := range r.weights {
		if weights.Line < stray.Line {
			stray = weights
		}
	}
	if len(r.weights) > 0 {
		return nil, &Error{File: name, Line: stray.Line, Cause: fmt.Errorf("no feature has the name %s", stray.Name), Remedy: "take its weights out, or add it under [feature]"}
	}
	return &r.config, nil
}

type mosesConfigReader struct {
	config  MosesConfig
	weights map[string]MosesFeature
	kinds   map[string]int // counts the unnamed features
	section string
	line    int
}

func (r *mosesConfigReader) read(fields []string) (err error) {
	line := strings.Join(fields, " ")
	switch {
	case line == "":
	case line[0] == '[' && line[len(line)-1] == ']':
		return r.enter(line[1 : len(line)-1])
	case r.section == "":
		return errors.New("expected a section, such as [feature]; check that this is a moses.ini")
	case r.section == "feature":
		return r.feature(fields)
	case r.section == "weight":
		return r.weight(line)
	case r.section == "distortion-limit" || r.section == "dl":
		if r.config.DistortionLimit, err = strconv.Atoi(line); err != nil {
			return fmt.Errorf("the distortion limit %.40q is not a whole number", line)
		}
	case r.section == "input-factors" && line != "0", r.section == "mapping" && line != "T 0" && line != "0 T 0", r.section == "inputtype" && line != "0":
		return fmt.Errorf("[%s] %.40s is not supported; only plain words and one phrase table are", r.section, line)
	}
	return nil
}

func (r *mosesConfigReader) enter(section string) error {
	switch r.section = section; {
	case slices.Contains([]string{"feature", "weight", "distortion-limit", "dl", "input-factors", "mapping", "inputtype"}, section):
	case slices.Contains(strings.Fields(mosesRunSettings), section):
	case section == "ttable-file" || section == "lmodel-file":
		return fmt.Errorf("[%s] is the form of Moses before 2013; convert the file with its convert-moses-ini-to-v2.perl", section)
	default:
		return fmt.Errorf("the section [%.40s] is not supported; take it out to translate without it", section)
	}
	return nil
}

func (r *mosesConfigReader) feature(fields []string) error {
	feature := MosesFeature{Kind: fields[0], Arguments: map[string]string{}, Line: r.line}
	for _, field := range fields[1:] {
		key, value, ok := strings.Cut(field, "=")
		if !ok {
			return fmt.Errorf("%.40q is not key=value", field)
		}
		feature.Arguments[key] = value
	}
	if feature.Name = feature.Arguments["name"]; feature.Name == "" {
		feature.Name = feature.Kind + strconv.Itoa(r.kinds[feature.Kind])
		r.kinds[feature.Kind]++
	}
	r.config.Features = append(r.config.Features, feature)
	return nil
}

func (r *mosesConfigReader) weight(line string) error {
	const most = 1e6 // keeps every sum of scores finite
	name, values, ok := strings.Cut(line, "=")
	if !ok {
		return errors.New("expected a feature's name, = and its weights")
	}
	weights := MosesFeature{Name: strings.TrimSpace(name), Line: r.line}
	for field := range strings.FieldsSeq(values) {
		weight, err := strconv.ParseFloat(field, 32)
		if err != nil || !(math.Abs(weight) <= most) {
			return fmt.Errorf("%.40q is no weight", field)
		}
		weights.Weights = append(weights.Weights, float32(weight))
	}
	r.weights[weights.Name] = weights
	return nil
}

// Path finds the file that a feature of the given moses.ini names. ${VAR} comes from the
// environment. A relative path starts at the ini's folder, or else at the working one; and
// since models get moved, a file of the same name beside the ini is the last resort. As
// in Moses, .gz may be left off.
func (f *MosesFeature) Path(ini string) (string, error) {
	unset := ""
	path := os.Expand(f.Arguments["path"], func(variable string) string {
		value, ok := os.LookupEnv(variable)
		if !ok {
			unset = cmp.Or(unset, variable)
		}
		return value
	})
	folder := filepath.Dir(ini)
	var places []string
	if unset == "" && !filepath.IsAbs(path) {
		places = append(places, filepath.Join(folder, path))
	}
	if unset == "" {
		places = append(places, path)
	}
	for _, place := range append(places, filepath.Join(folder, filepath.Base(path))) {
		for _, name := range []string{place, place + ".gz"} {
			if info, err := os.Stat(name); err == nil && !info.IsDir() {
				return name, nil
			}
		}
	}
	e := &Error{File: ini, Line: f.Line, Cause: fmt.Errorf("there is no file %q", path), Remedy: "check path="}
	if unset != "" {
		e.Cause, e.Remedy = fmt.Errorf("the variable %s is not set", unset), "set it, or write the path out"
	}
	return "", e
}
