package asm

const (
	// onePanel is the largest matrix that one kernel factors as a whole, with little stack.
	onePanel = 128
	// stripRows is the height of a strip at four lanes, and widePanel the columns of it that can be packed.
	stripRows = 4 * tileVectors
	widePanel = stripEntries / stripRows
	// panelBand rows of a panel take 480 KiB for each 128 columns, and stay in an outer cache
	// while the strips pass over them. It is whole strips on every machine.
	panelBand = 480
)

// PanelWidth returns how many columns of an n×n matrix to factor next.
// If that is not all of them, EliminatePanel takes as many.
func PanelWidth(n int) int {
	widest := onePanel
	if hasWidePanels() {
		widest = widePanel
	}
	if n <= widest {
		return n
	}
	return min(half(n), widest)
}

// hasWidePanels reports whether the active kernels pack strips of four lanes.
func hasWidePanels() bool { return active == avx2 || active == neon }

// FactorCorner overwrites the lower triangle of an n×n matrix with its Cholesky
// factor, and may write to the upper one. It returns n, or the index of the first
// pivot that is not a positive normal number. n comes from PanelWidth.
func FactorCorner(n int, a []float64, stride int) int {
	CheckMatrix(n, n, a, stride)
	switch {
	case active == plainGo:
		return factorCornerGo(n, a, stride)
	case hasWidePanels() && n > onePanel:
		return factorByStrips(n, a, stride)
	}
	return factorCornerVector(n, a, stride)
}

// factorByStrips borders the factor with one strip after another. It solves for the strip,
// takes its products out of its diagonal block, and factors that. Each entry is written once.
func factorByStrips(n int, a []float64, stride int) int {
	var inverses [widePanel]float64
	// The first block is as wide as eliminateStrip needs, and leaves whole strips and less than a vector.
	first, count := 0, 2*stripRows+(n&^3)%stripRows
	for {
		if good := factorCornerVector(count, a[first*stride+first:], stride); good < count || first+count == n {
			return first + good
		}
		for j := first; j < first+count; j++ {
			inverses[j] = 1 / a[j*stride+j]
		}
		first += count
		count = min(stripRows, n-first)
		eliminateStripVector(first, count, first, first+count, a, stride, inverses[:first])
	}
}

// EliminatePanel sets L₂₁ ← A₂₁L₁₁⁻ᵀ below the factored corner of an n×n matrix, and then
// A₂₂ ← A₂₂ − L₂₁L₂₁ᵀ in the lower triangle. It may write to the upper one.
func EliminatePanel(n int, a []float64, stride int) {
	CheckMatrix(n, n, a, stride)
	width := PanelWidth(n)
	if width == n {
		panic("goqp: matrix has nothing below its first panel")
	}
	var room [widePanel]float64
	inverses := room[:width]
	for j := range inverses {
		inverses[j] = 1 / a[j*stride+j]
	}
	for top := width; top < n; top += panelBand {
		// The strips go upward, so that the rows that each one meets are solved.
		bottom := min(top+panelBand, n)
		for end := bottom; end > width; {
			count := lastStrip(end - width)
			first := end - count
			if active == plainGo {
				eliminateStripGo(first, count, max(first, top), bottom, a, stride, inverses)
			} else {
				eliminateStripVector(first, count, max(first, top), bottom, a, stride, inverses)
			}
			end = first
		}
	}
}

// lastStrip returns how many of some rows make their last strip: what is left
// over from whole vectors, or else from whole tiles.
func lastStrip(rows int) int {
	lanes := activeLanes()
	if rows%lanes != 0 {
		return rows % lanes
	}
	return (rows-1)%(tileVectors*lanes) + 1
}

// activeLanes returns the float64s in a vector of the active kernels. The Go ones work in fours.
func activeLanes() int {
	if active == avx512 {
		return 8
	}
	return 4
}
