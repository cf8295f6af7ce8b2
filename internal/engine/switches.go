package engine

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Options adjust an engine.
type Options struct {
	Effort string            // "fast", "normal" or "best"; "" is "normal"
	Set    map[string]string // by the key of a Switch
}

// A Switch is a setting for research. Unless it is a Choice or a File, its value is a
// whole number within bounds; one that can only be 0 or 1 is also written "off" or "on".
type Switch struct {
	Key, Summary string
	Default      string // in words, where it depends on the effort or the model
	least, most  int
	choices      []string
	file         bool
	// conflict, if not nil, reports the values of other switches that this one's cannot go with.
	conflict func(*Config) error
}

// toggle returns a switch that is on or off.
func toggle(key, summary string, on bool) Switch {
	s := Switch{Key: key, Summary: summary, Default: "off", most: 1}
	if on {
		s.Default = "on"
	}
	return s
}

// wholeNumber returns a switch that takes a whole number.
func wholeNumber(key, summary string, fallback, least, most int) Switch {
	return Switch{Key: key, Summary: summary, Default: strconv.Itoa(fallback), least: least, most: most}
}

// byEffort returns a switch that takes a whole number, whose default depends on the effort.
func byEffort(key, summary string, least, most int) Switch {
	return Switch{Key: key, Summary: summary, Default: "by --effort", least: least, most: most}
}

// Choice returns a switch that takes one of some words, by default the first.
func Choice(key, summary string, choices ...string) Switch {
	return Switch{Key: key, Summary: summary + ": " + strings.Join(choices, ", "), Default: choices[0], choices: choices}
}

// File returns a switch that names a file. It is for training only, since the switches of
// translation may come from a client of the server.
func File(key, summary string) Switch {
	return Switch{Key: key, Summary: summary, Default: "none", file: true}
}

// A Config is options that have been checked against some switches.
type Config struct {
	effort   effort
	switches []Switch
	values   map[string]int
	set      map[string]string
}

type effort int

const (
	fast effort = iota
	normal
	best
)

// defaults returns normal effort with no switch set, which is how engines are tuned.
func defaults() *Config { return &Config{effort: normal} }

// Value returns what a switch was set to, or else the fallback. That of a toggle is 0
// or 1, and that of a Choice is the place of the word.
func (c *Config) Value(key string, fallback int) int {
	if value, ok := c.values[key]; ok {
		return value
	}
	return fallback
}

// on reports whether a toggle is on, given whether it is by default.
func (c *Config) on(key string, fallback bool) bool {
	if value, ok := c.values[key]; ok {
		return value == 1
	}
	return fallback
}

// Chosen returns the word of a Choice.
func (c *Config) Chosen(key string) string {
	if i := findSwitch(c.switches, key); i >= 0 {
		return c.switches[i].choices[c.values[key]]
	}
	return ""
}

// File returns the path that a File switch was given, or "".
func (c *Config) File(key string) string { return c.set[key] }

// Check reports whether the method takes the options.
func (m Method) Check(options Options) error {
	_, err := m.configure(options)
	return err
}

func (m Method) configure(options Options) (*Config, error) {
	level, ok := map[string]effort{"fast": fast, "": normal, "normal": normal, "best": best}[options.Effort]
	if !ok {
		return nil, &UsageError{fmt.Sprintf("there is no effort %q; choose fast, normal or best", options.Effort)}
	}
	if err := CheckKeys("the engine "+m.Name, m.Switches, options.Set); err != nil {
		return nil, err
	}
	c, err := Configure(m.Switches, options.Set)
	if err == nil {
		c.effort = level
	}
	return c, err
}

// CheckKeys reports a key that none of an owner's switches has.
func CheckKeys(owner string, switches []Switch, set map[string]string) error {
	for _, key := range slices.Sorted(maps.Keys(set)) {
		if findSwitch(switches, key) >= 0 {
			continue
		}
		var keys []string
		for _, s := range switches {
			keys = append(keys, s.Key)
		}
		return &UsageError{fmt.Sprintf("%s has no switch %q; it has %s", owner, key, listed(keys))}
	}
	return nil
}

// Configure reads the values of the switches, checks that they go together, and passes over any other key.
func Configure(switches []Switch, set map[string]string) (*Config, error) {
	c := &Config{effort: normal, switches: switches, values: map[string]int{}, set: map[string]string{}}
	for _, s := range switches {
		if text, ok := set[s.Key]; ok {
			value, err := s.parse(text)
			if err != nil {
				return nil, err
			}
			c.values[s.Key], c.set[s.Key] = value, text
		}
	}
	for _, s := range switches {
		if s.conflict == nil {
			continue
		}
		if err := s.conflict(c); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// IsSet reports whether any switch was given a value.
func (c *Config) IsSet() bool { return len(c.set) > 0 }

func findSwitch(switches []Switch, key string) int {
	return slices.IndexFunc(switches, func(s Switch) bool { return s.Key == key })
}

func (s Switch) parse(text string) (int, error) {
	var wanted string
	switch {
	case s.file:
		if wanted = "the name of a file"; text != "" {
			return 0, nil
		}
	case s.choices != nil:
		wanted = "one of " + strings.Join(s.choices, ", ")
		if i := slices.Index(s.choices, text); i >= 0 {
			return i, nil
		}
	case s.most == 1:
		wanted = "on or off"
		if i := slices.Index([]string{"off", "on", "0", "1", "false", "true"}, text); i >= 0 {
			return i % 2, nil
		}
	default:
		wanted = fmt.Sprintf("a whole number from %d to %d", s.least, s.most)
		if value, err := strconv.Atoi(text); err == nil && s.least <= value && value <= s.most {
			return value, nil
		}
	}
	return 0, &UsageError{fmt.Sprintf("%s=%s: the value must be %s", s.Key, text, wanted)}
}
