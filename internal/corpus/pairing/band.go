package pairing

// A band is the cells of the table that are filled. Cell (i, j) stands after i source
// and j target sentences. Each row has one range of cells, and no range starts or ends
// before that of the row above.
type band struct {
	rows    []Span
	offsets []int // of each row among all cells, and then their number
	columns int   // the number of target sentences
}

// newBand returns the cells within width of the anchors, which are in order, and of any
// way from one to the next. So between anchors that are far apart it has a rectangle,
// unless that has more than roomy cells; then it follows the rectangle's diagonal.
func newBand(anchors []Bead, n, m, width, roomy int) band {
	core := make([]Span, n+1)
	for i := range core {
		core[i] = Span{m, 0}
	}
	i, j := 0, 0
	reach := func(nextI, nextJ int) {
		down, across := nextI-i+1, nextJ-j
		slack := min(roomy/down/2, across)
		for row := range down {
			first, last := across*row/down-slack, across*(row+1)/down+slack
			cells := &core[i+row]
			cells.Start, cells.End = min(cells.Start, j+max(first, 0)), max(cells.End, j+min(last, across)+1)
		}
		i, j = nextI, nextJ
	}
	for _, b := range anchors {
		reach(b.Source.Start, b.Target.Start)
		reach(b.Source.End, b.Target.End)
	}
	reach(n, m)
	b := band{rows: make([]Span, n+1), offsets: make([]int, n+2), columns: m}
	for i := range b.rows {
		b.rows[i] = Span{max(core[i].Start-width, 0), min(core[i].End+width, m+1)}
		b.offsets[i+1] = b.offsets[i] + b.rows[i].Len()
	}
	return b
}

func (b band) size() int { return b.offsets[len(b.rows)] }

func (b band) has(i, j int) bool {
	return 0 <= i && i < len(b.rows) && b.rows[i].Start <= j && j < b.rows[i].End
}

func (b band) cell(i, j int) int { return b.offsets[i] + j - b.rows[i].Start }

// confines reports whether a chain comes within margin of an edge that is not the
// table's own, so that a better one may lie outside.
func (b band) confines(beads []Bead, margin int) bool {
	for _, bead := range beads {
		row, j := b.rows[bead.Source.End], bead.Target.End
		if row.Start > 0 && j < row.Start+margin || row.End <= b.columns && j >= row.End-margin {
			return true
		}
	}
	return false
}
