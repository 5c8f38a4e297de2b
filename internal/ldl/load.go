package ldl

import (
	"github.com/goqp/goqp/internal/asm"
)

// An image keeps the entries of K in their places, so that a factorization need not scatter them again.
// It leaves out the strays and bundles, which elimination does not change.
type image struct {
	pData, aData []float64
	current      bool
	values       []float64 // the memory of the low parts, which float64 has no other use for
	filled       []int32   // 1 for each page that is not all zeros. Only those are kept
}

// imagePage is enough values to repay a call, and few enough to tell a stage of fill from its neighbours.
const imagePage = 256

// Load sets the values of P and A on the analyzed patterns. A nil pData stands for zeros. They must
// then stay as they are until the next Load, since factorizations and solves both read them.
func (f *Factors) Load(pData, aData []float64) {
	f.image.pData, f.image.aData, f.image.current = pData, aData, false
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
	place(f.values, f.aPlaces, f.image.aData)
}

// restoreEntries is loadEntries by way of the image.
func (f *Factors) restoreEntries() {
	m := &f.image
	if !m.current {
		f.loadEntries()
	}
	for k := range m.filled {
		page, kept := f.values[k*imagePage:min((k+1)*imagePage, f.strayOffset)], m.values[k*imagePage:]
		switch {
		case m.current && m.filled[k] == 0:
			clear(page)
		case m.current:
			copy(page, kept)
		case asm.MaxAbs(page) == 0:
			m.filled[k] = 0
		default:
			m.filled[k] = 1
			copy(kept, page)
		}
	}
	m.current = true
}
