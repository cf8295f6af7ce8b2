package learn

import (
	"math"
	"slices"
)

// mostThresholds is how many places to cut a number are tried. They are its quantiles.
const mostThresholds = 127

// A Table collects the rows that a tree is grown on.
type Table struct {
	shape      treeShape
	classes    []uint32
	numbers    [][]float32 // by feature, then by row
	categories [][]uint32
}

// NewTable returns an empty table for rows of the given sizes, and at least one class.
func NewTable(numbers, categories, classes int) *Table {
	return &Table{
		shape:   treeShape{uint32(numbers), uint32(categories), uint32(classes)},
		numbers: make([][]float32, numbers), categories: make([][]uint32, categories),
	}
}

// Add copies a row into the table. Classes count from 0. NaN is above every number.
func (t *Table) Add(row Row, class int) {
	t.classes = append(t.classes, uint32(class))
	for i := range t.numbers {
		number := row.Numbers[i]
		if math.IsNaN(float64(number)) {
			number = float32(math.Inf(1))
		}
		t.numbers[i] = append(t.numbers[i], number)
	}
	for i := range t.categories {
		t.categories[i] = append(t.categories[i], row.Categories[i])
	}
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.classes) }

// A column is a feature as small whole numbers, so that counting needs no hashing.
type column struct {
	codes      []uint32  // by row
	thresholds []float32 // of a number: a code is how many of them lie below it
	values     []uint32  // of a category, by code
}

func (c *column) size() int { return max(len(c.thresholds)+1, len(c.values)) }

// column codes a feature, with the rows in the given order.
func (t *Table) column(feature int, order []uint32) column {
	c := column{codes: make([]uint32, len(order))}
	if feature < len(t.numbers) {
		numbers := t.numbers[feature]
		c.thresholds = thresholds(numbers)
		for i, row := range order {
			code, _ := slices.BinarySearch(c.thresholds, numbers[row])
			c.codes[i] = uint32(code)
		}
		return c
	}
	categories, codes := t.categories[feature-len(t.numbers)], map[uint32]uint32{}
	for i, row := range order {
		code, known := codes[categories[row]]
		if !known {
			code = uint32(len(c.values))
			codes[categories[row]], c.values = code, append(c.values, categories[row])
		}
		c.codes[i] = code
	}
	return c
}

func thresholds(numbers []float32) []float32 {
	sorted := slices.Sorted(slices.Values(numbers))
	cuts := slices.Compact(slices.Clone(sorted))
	if len(cuts) > mostThresholds {
		cuts = make([]float32, mostThresholds)
		for i := range cuts {
			cuts[i] = sorted[(i+1)*len(sorted)/(mostThresholds+1)]
		}
	}
	return slices.DeleteFunc(slices.Compact(cuts), func(cut float32) bool { return math.IsInf(float64(cut), 1) })
}
