// Package chart draws small SVG charts that read well inside a light or a dark page,
// and as files of their own.
package chart

import (
	_ "embed" // for the template
	"html/template"
	"math"
	"strconv"
	"strings"
)

// A Chart can draw itself.
type Chart interface {
	SVG() (template.HTML, error)
}

// The sizes are in pixels.
const (
	width = 760
	// nameWidth holds longestName characters of the chart's font.
	nameWidth   = 200
	longestName = 24
	rowHeight   = 26
	margin      = 16
)

//go:embed chart.svg
var svg string

// A drawing is shapes at their final places.
type drawing struct {
	Title         string
	Width, Height float64
	Rules         []stroke
	Strokes       []stroke
	Dots          []dot
	Labels        []label
}

type stroke struct {
	Points       []Point
	Colour, Dash string
	Width        int
}

type dot struct {
	Point
	Colour string
}

type label struct {
	Point
	Text, Anchor string
}

func (d *drawing) rule(from, to Point) { d.Rules = append(d.Rules, stroke{Points: []Point{from, to}}) }

func (d *drawing) label(x, y float64, anchor, text string) {
	d.Labels = append(d.Labels, label{Point{x, y}, text, anchor})
}

func (d *drawing) render() (template.HTML, error) {
	parsed, err := template.New("chart").Funcs(template.FuncMap{"px": func(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }}).Parse(svg)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	err = parsed.Execute(&b, d)
	return template.HTML(b.String()), err // the template has escaped all text
}

// style returns the look of the i-th series. The colours stand out from both white and
// near black, and are reused with dashes when they run out.
func style(i int) (colour, dash string) {
	colours := []string{"#3b82d6", "#e07b24", "#2a9d78", "#c45fa5", "#8a72dd", "#b39a1c", "#d9534f", "#7b8794"}
	dashes := []string{"none", "7 4", "2 3"}
	return colours[i%len(colours)], dashes[i/len(colours)%len(dashes)]
}

// shorten cuts the middle out of a long name, since ablations differ at the end.
func shorten(name string) string {
	letters := []rune(name)
	if len(letters) <= longestName {
		return name
	}
	const head = longestName / 3
	return string(letters[:head]) + "…" + string(letters[len(letters)-(longestName-head-1):])
}

// A scale maps a range of values to a range of pixels.
type scale struct{ low, high, from, to float64 }

func (s scale) at(value float64) float64 {
	if s.low == s.high {
		return (s.from + s.to) / 2
	}
	return s.from + (s.to-s.from)*(value-s.low)/(s.high-s.low)
}

// roundTicks returns a few evenly spaced round numbers that enclose a range.
func roundTicks(low, high float64) []float64 {
	const most = 6
	high = max(high, low+1)
	unit := math.Pow10(int(math.Floor(math.Log10((high - low) / most))))
	step := 10 * unit
	for _, factor := range []float64{5, 2, 1} {
		if (high-low)/(factor*unit) <= most {
			step = factor * unit
		}
	}
	var ticks []float64
	for i := math.Floor(low / step); i <= math.Ceil(high/step); i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

// number prints a tick without the noise of binary fractions.
func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 32) }
