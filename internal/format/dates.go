package format

import (
	"strings"
	"time"
)

const (
	tmxTime    = "20060102T150405Z"
	tradosTime = "01/02/2006 15:04:05"
)

// parseTime returns the zero time for a text that has none of the layouts.
func parseTime(text string, layouts ...string) time.Time {
	if text != "" {
		for _, layout := range layouts {
			if t, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
				return t.UTC()
			}
		}
	}
	return time.Time{}
}

// isoDate takes no other spelling, since 01/02/2024 can be read in two ways.
func isoDate(text string) time.Time {
	return parseTime(text, time.RFC3339, time.DateTime, time.DateOnly)
}

func parseXMLTime(text string) time.Time {
	return parseTime(text, tmxTime, time.RFC3339, "20060102T150405", "2006-01-02T15:04:05", time.DateTime, time.DateOnly, tradosTime)
}

// formatTime returns "" for the zero time.
func formatTime(t time.Time, layout string) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(layout)
}
