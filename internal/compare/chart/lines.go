package chart

import (
	"html/template"
	"math"
)

// Lines is a chart of series of points, with a legend.
type Lines struct {
	Title, X, Y string // X and Y name the axes
	Series      []Series
	// Categories, if given, name the whole numbers from 0 on the x axis.
	Categories []string
	// Logarithmic spaces the x axis by ratio. Every X must then be positive.
	Logarithmic bool
}

// A Series is points in the order in which they are joined. It has at least one.
type Series struct {
	Name   string
	Points []Point
}

// A Point is a place in a plane.
type Point struct{ X, Y float64 }

// SVG draws the chart.
func (c Lines) SVG() (template.HTML, error) {
	const left, right, top, bottom, swatch = 44, width - nameWidth - 3*margin, 2 * margin, 260, 20
	d := drawing{Title: c.Title, Width: width, Height: max(bottom+3*margin, float64(top+len(c.Series)*rowHeight))}
	low, high := c.bounds()
	ticks := roundTicks(low.Y, high.Y)
	y := scale{ticks[0], ticks[len(ticks)-1], bottom, top}
	for _, tick := range ticks {
		d.rule(Point{left, y.at(tick)}, Point{right, y.at(tick)})
		d.label(left-margin/2, y.at(tick), "end", number(tick))
	}
	ticks = c.ticks(low.X, high.X)
	x := scale{c.spaced(ticks[0]), c.spaced(ticks[len(ticks)-1]), left + margin, right - margin}
	for i, tick := range ticks {
		name := number(tick)
		if c.Categories != nil {
			name = c.Categories[i]
		}
		d.label(x.at(c.spaced(tick)), bottom+margin, "middle", name)
	}
	d.label(left-margin/2, margin/2, "end", c.Y)
	d.label((left+right)/2, bottom+2.25*margin, "middle", c.X)
	for i, series := range c.Series {
		line := stroke{Width: 2}
		line.Colour, line.Dash = style(i)
		for _, p := range series.Points {
			p = Point{x.at(c.spaced(p.X)), y.at(p.Y)}
			line.Points, d.Dots = append(line.Points, p), append(d.Dots, dot{p, line.Colour})
		}
		key, row := line, float64(top+i*rowHeight)
		key.Points = []Point{{right + margin, row}, {right + margin + swatch, row}}
		d.Strokes = append(d.Strokes, line, key)
		d.label(right+1.5*margin+swatch, row, "start", shorten(series.Name))
	}
	return d.render()
}

func (c Lines) bounds() (low, high Point) {
	low, high = c.Series[0].Points[0], c.Series[0].Points[0]
	for _, series := range c.Series {
		for _, p := range series.Points {
			low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
		}
	}
	return low, high
}

func (c Lines) spaced(x float64) float64 {
	if c.Logarithmic {
		return math.Log10(x)
	}
	return x
}

// ticks returns the marks of the x axis, which enclose the range.
func (c Lines) ticks(low, high float64) (ticks []float64) {
	switch {
	case c.Categories != nil:
		for i := range c.Categories {
			ticks = append(ticks, float64(i))
		}
		return ticks
	case !c.Logarithmic:
		return roundTicks(low, high)
	}
	factors := []float64{1, 2, 5}
	if high/low > 200 { // three marks in each decade would overlap
		factors = factors[:1]
	}
	for decade := int(math.Floor(math.Log10(low))); ; decade++ {
		for _, factor := range factors {
			tick := factor * math.Pow10(decade)
			if tick <= low {
				ticks = nil
			}
			if ticks = append(ticks, tick); tick >= high {
				return ticks
			}
		}
	}
}
