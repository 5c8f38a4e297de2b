package matvec

import "math"

// A span is the rows from one to below another, in no block or diagonal.
type span struct{ from, to int32 }

// spanSize counts the int32s of its record.
const spanSize = 2

func spanOf(record []int32) span { return span{record[0], record[1]} }

// of returns the entries that the span's rows have in v, or nil if v is nil.
func (s span) of(v []float64) []float64 {
	if v == nil {
		return nil
	}
	return v[s.from:s.to]
}

func (s span) starts(p *Plan) []int32 { return p.start[s.from : s.to+1] }

// These loops are not inlined, so that they have the registers to themselves.

//go:noinline
func scaleRows(dst, data, rowScale, colScale []float64, starts, columns []int32) {
	dst, data = dst[:len(columns)], data[:len(columns)]
	k, ends := uint(starts[0]), starts[1:][:len(rowScale)]
	for i, scale := range rowScale {
		for end := uint(ends[i]); k < end; k++ {
			dst[k] = scale * data[k] * colScale[columns[k]]
		}
	}
}

//go:noinline
func countRows(magnitudes, data, rowCount, colCount []float64, starts, columns []int32) {
	magnitudes, data = magnitudes[:len(columns)], data[:len(columns)]
	k, ends := uint(starts[0]), starts[1:][:len(rowCount)]
	for i := range rowCount {
		count := 0
		for end := uint(ends[i]); k < end; k++ {
			magnitudes[k] = math.Abs(data[k])
			if data[k] != 0 {
				count++
				colCount[columns[k]]++
			}
		}
		rowCount[i] += float64(count)
	}
}
