package ldl

import "github.com/goqp/goqp/internal/asm"

// An image keeps the entries of K in their places, so that a factorization need not scatter them again.
// It leaves out the strays and bundles, which elimination does not change.
type image struct {
	pData, aData []float64
	current      bool
	tooFull      bool      // the entries that were loaded last do not fit
	values       []float64 // the memory of the low parts, which float64 has no other use for
	filled       []int32   // 1 for each page that is not all zeros. Only those are kept
}

// imagePage is enough values to repay a call, and few enough to tell a stage of fill from its neighbours.
const imagePage = 256

// Load sets the values of P and A on the analyzed patterns. A nil pData stands for zeros. They must
// then stay as they are until the next Load, since factorizations and solves both read them.
func (f *Factors) Load(pData, aData []float64) {
	f.image.pData, f.image.aData, f.image.current, f.image.tooFull = pData, aData, false, false
}

// loadEntries sets values to the entries of P and A.
func (f *Factors) loadEntries() {
	// Elimination leaves the bundles as they are, so their zeros are still there.
	clear(f.values[:f.strayOffset])
	if f.image.pData != nil {
		scatter(f.values, f.pPlaces, f.image.pData)
	} else {
		for _, at := range f.pPlaces {
			f.values[at] = 0
		}
	}
	if len(f.bundles) == 0 {
		scatter(f.values, f.aPlaces, f.image.aData) // each entry has a place of its own
	} else {
		scatterRuns(f.values, f.aPlaces, f.image.aData)
	}
}

// restoreEntries is loadEntries by way of the image, if that has room for it.
func (f *Factors) restoreEntries() {
	m, values := &f.image, f.values[:f.strayOffset]
	if !m.current {
		f.loadEntries()
		m.current = !m.tooFull && m.take(values)
		m.tooFull = !m.current
		return
	}
	kept := m.values
	for k, filled := range m.filled {
		if page := pageOf(values, k); filled == 0 {
			clear(page)
		} else {
			kept = kept[copy(page, kept):]
		}
	}
}

func pageOf(values []float64, k int) []float64 {
	return values[k*imagePage : min((k+1)*imagePage, len(values))]
}

// take copies the pages that are not all zeros, and reports whether they fit.
func (m *image) take(values []float64) bool {
	free := m.values
	for k := range m.filled {
		page := pageOf(values, k)
		switch {
		case asm.MaxAbs(page) == 0:
			m.filled[k] = 0
		case len(page) > len(free):
			return false
		default:
			m.filled[k], free = 1, free[copy(free, page):]
		}
	}
	return true
}
