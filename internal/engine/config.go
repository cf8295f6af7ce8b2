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

// A Switch is a method's setting for research. Its value is a whole number within
// bounds; one that can only be 0 or 1 is also written "off" or "on".
type Switch struct {
	Key, Summary string
	Default      string // in words, where it depends on the effort or the model
	least, most  int
}

// A Config is options that have been checked against a method.
type Config struct {
	effort effort
	values map[string]int
}

type effort int

const (
	fast effort = iota
	normal
	best
)

// value returns what a switch was set to, or else the fallback.
func (c *Config) value(key string, fallback int) int {
	if value, ok := c.values[key]; ok {
		return value
	}
	return fallback
}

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
	c := &Config{effort: level, values: map[string]int{}}
	for _, key := range slices.Sorted(maps.Keys(options.Set)) {
		i := slices.IndexFunc(m.Switches, func(s Switch) bool { return s.Key == key })
		if i < 0 {
			var keys []string
			for _, s := range m.Switches {
				keys = append(keys, s.Key)
			}
			return nil, &UsageError{fmt.Sprintf("the engine %s has no switch %q; it has %s", m.Name, key, strings.Join(keys, ", "))}
		}
		value, err := m.Switches[i].parse(options.Set[key])
		if err != nil {
			return nil, err
		}
		c.values[key] = value
	}
	return c, nil
}

func (s Switch) parse(text string) (int, error) {
	if s.most == 1 {
		if i := slices.Index([]string{"off", "on", "0", "1", "false", "true"}, text); i >= 0 {
			return i % 2, nil
		}
		return 0, &UsageError{fmt.Sprintf("%s=%s: the value must be on or off", s.Key, text)}
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < s.least || value > s.most {
		return 0, &UsageError{fmt.Sprintf("%s=%s: the value must be a whole number from %d to %d", s.Key, text, s.least, s.most)}
	}
	return value, nil
}

func toggle(key, summary string) Switch {
	return Switch{Key: key, Summary: summary, Default: "on", most: 1}
}
