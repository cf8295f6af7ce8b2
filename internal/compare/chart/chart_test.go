package chart

import (
	"encoding/xml"
	"math/rand/v2"
	"testing"
)

func TestTicksAreFewAndEncloseTheRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		low := 0.01 + 100*random.Float64()
		high := low * (1 + random.ExpFloat64()*float64(random.IntN(3)*random.IntN(100)))
		for _, c := range []Lines{{}, {Logarithmic: true}} {
			if ticks := c.ticks(low, high); len(ticks) > 10 || ticks[0] > low || ticks[len(ticks)-1] < high {
				t.Fatalf("%v to %v, logarithmic %v: %v", low, high, c.Logarithmic, ticks)
			}
		}
	}
}

func TestChartsAreWellFormedAndStayInside(t *testing.T) {
	const name = `<a & "b">`
	for _, c := range []Chart{
		Bars{Title: name, Bars: []Bar{{name, 0, 0, 0}}},
		Lines{Title: name, Logarithmic: true, Series: []Series{{name, []Point{{100, 0}}}}},
		Lines{Title: name, Series: []Series{{name, []Point{{1, 20.5}, {50, 22.6}}}}},
	} {
		svg, err := c.SVG()
		if err != nil {
			t.Fatal(err)
		}
		var parsed struct {
			Title  string `xml:"title"`
			Labels []struct {
				X float64 `xml:"x,attr"`
			} `xml:"g>text"`
		}
		if err := xml.Unmarshal([]byte(svg), &parsed); err != nil || parsed.Title != name || len(parsed.Labels) == 0 {
			t.Errorf("%v in\n%s", err, svg)
		}
		for _, label := range parsed.Labels {
			if inside := label.X >= 0 && label.X <= width; !inside {
				t.Errorf("a label at %v in\n%s", label.X, svg)
			}
		}
	}
}
