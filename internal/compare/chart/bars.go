package chart

import "html/template"

// Bars is a chart of horizontal bars from zero, each with an interval.
type Bars struct {
	Title string
	Bars  []Bar
}

// A Bar is a value that is not negative, and the interval around it.
type Bar struct {
	Name             string
	Value, Low, High float64
}

// SVG draws the chart.
func (c Bars) SVG() (template.HTML, error) {
	const valueWidth, thickness, whisker = 60, 16, 4
	bottom := float64(len(c.Bars) * rowHeight)
	d := drawing{Title: c.Title, Width: width, Height: bottom + 3*margin}
	highest := 0.0
	for _, bar := range c.Bars {
		highest = max(highest, bar.Value, bar.High)
	}
	ticks := roundTicks(0, highest)
	x := scale{0, ticks[len(ticks)-1], nameWidth, width - valueWidth}
	for _, tick := range ticks {
		d.rule(Point{x.at(tick), 0}, Point{x.at(tick), bottom})
		d.label(x.at(tick), bottom+margin*0.75, "middle", number(tick))
	}
	d.label((x.from+x.to)/2, bottom+2*margin, "middle", c.Title)
	for i, bar := range c.Bars {
		y, low, high := (float64(i)+0.5)*rowHeight, x.at(bar.Low), x.at(bar.High)
		colour, _ := style(i)
		d.label(nameWidth-margin/2, y, "end", shorten(bar.Name))
		d.Strokes = append(d.Strokes,
			stroke{Points: []Point{{x.from, y}, {x.at(bar.Value), y}}, Colour: colour, Width: thickness},
			stroke{Points: []Point{{low, y - whisker}, {low, y + whisker}, {low, y}, {high, y}, {high, y - whisker}, {high, y + whisker}}, Colour: "currentColor", Width: 1},
		)
	}
	return d.render()
}
