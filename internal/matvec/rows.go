package matvec

import "math"

// rows is a span with its entries. Its loops are not inlined, so that they have the registers to themselves.
type rows struct {
	length  int     // of each row, or 0 if they differ
	first   int     // the first row's first entry
	ends    []int32 // of each row's entries
	columns []int32 // of all entries up to the last row's
	values  []float64
}

// load sets r to the span with the given record, and returns its rows.
//
//go:noinline
func (r *rows) load(p *Plan, record []int32, data []float64) (from, to int32) {
	from, to = record[0], record[1]
	end := p.start[to]
	r.length, r.first = int(record[2]), int(p.start[from])
	r.ends, r.columns, r.values = p.start[from+1:to+1], p.colIndex[:end], data[:end]
	return from, to
}

func (r *rows) mul(dst, x []float64) {
	c, v := r.columns[r.first:], r.values[r.first:]
	v = v[:len(c)]
	switch r.length {
	case 1:
		for k, j := range c[:len(dst)] {
			dst[k] = v[k] * x[j]
		}
	case 2:
		for i, k := 0, 1; k < len(c); i, k = i+1, k+2 {
			dst[i] = v[k-1]*x[c[k-1]] + v[k]*x[c[k]]
		}
	case 3:
		for i, k := 0, 2; k < len(c); i, k = i+1, k+3 {
			dst[i] = v[k-2]*x[c[k-2]] + v[k-1]*x[c[k-1]] + v[k]*x[c[k]]
		}
	case 4:
		for i, k := 0, 3; k < len(c); i, k = i+1, k+4 {
			dst[i] = v[k-3]*x[c[k-3]] + v[k-2]*x[c[k-2]] + v[k-1]*x[c[k-1]] + v[k]*x[c[k]]
		}
	default:
		r.mulRagged(dst, x)
	}
}

//go:noinline
func (r *rows) mulRagged(dst, x []float64) {
	values, k := r.values[:len(r.columns)], uint(r.first)
	dst = dst[:len(r.ends)]
	for i, end := range r.ends {
		sum := 0.0
		for columns := r.columns[:end]; k < uint(len(columns)); k++ {
			sum += values[k] * x[columns[k]]
		}
		dst[i] = sum
	}
}

func (r *rows) addMulTrans(dst, y []float64) {
	c, v := r.columns[r.first:], r.values[r.first:]
	v = v[:len(c)]
	switch r.length {
	case 1:
		for k, j := range c[:len(y)] {
			dst[j] += v[k] * y[k]
		}
	case 2:
		for i, k := 0, 1; k < len(c); i, k = i+1, k+2 {
			yi := y[i]
			dst[c[k-1]] += v[k-1] * yi
			dst[c[k]] += v[k] * yi
		}
	case 3:
		for i, k := 0, 2; k < len(c); i, k = i+1, k+3 {
			yi := y[i]
			dst[c[k-2]] += v[k-2] * yi
			dst[c[k-1]] += v[k-1] * yi
			dst[c[k]] += v[k] * yi
		}
	case 4:
		for i, k := 0, 3; k < len(c); i, k = i+1, k+4 {
			yi := y[i]
			dst[c[k-3]] += v[k-3] * yi
			dst[c[k-2]] += v[k-2] * yi
			dst[c[k-1]] += v[k-1] * yi
			dst[c[k]] += v[k] * yi
		}
	default:
		r.addMulTransRagged(dst, y)
	}
}

//go:noinline
func (r *rows) addMulTransRagged(dst, y []float64) {
	values, k := r.values[:len(r.columns)], uint(r.first)
	y = y[:len(r.ends)]
	for i, end := range r.ends {
		yi := y[i]
		for columns := r.columns[:end]; k < uint(len(columns)); k++ {
			dst[columns[k]] += values[k] * yi
		}
	}
}

//go:noinline
func (r *rows) mulTerms(dst, terms, x []float64) {
	values, k := r.values[:len(r.columns)], uint(r.first)
	dst, terms = dst[:len(r.ends)], terms[:len(r.ends)]
	for i, end := range r.ends {
		var sum, size float64
		for columns := r.columns[:end]; k < uint(len(columns)); k++ {
			product := values[k] * x[columns[k]]
			sum += product
			size += math.Abs(product)
		}
		dst[i], terms[i] = sum, size
	}
}

//go:noinline
func (r *rows) addMulTransTerms(dst, terms, y []float64) {
	values, k := r.values[:len(r.columns)], uint(r.first)
	y, terms = y[:len(r.ends)], terms[:len(dst)]
	for i, end := range r.ends {
		yi := y[i]
		for columns := r.columns[:end]; k < uint(len(columns)); k++ {
			j, product := columns[k], values[k]*yi
			dst[j] += product
			terms[j] += math.Abs(product)
		}
	}
}

//go:noinline
func (r *rows) scale(dst, rowScale, colScale []float64) {
	values, k := r.values[:len(r.columns)], uint(r.first)
	dst, rowScale = dst[:len(r.columns)], rowScale[:len(r.ends)]
	for i, end := range r.ends {
		scale := rowScale[i]
		for columns := r.columns[:end]; k < uint(len(columns)); k++ {
			dst[k] = scale * values[k] * colScale[columns[k]]
		}
	}
}

//go:noinline
func (r *rows) count(magnitudes, rowCount, colCount []float64) {
	values, k := r.values[:len(r.columns)], uint(r.first)
	magnitudes, rowCount = magnitudes[:len(r.columns)], rowCount[:len(r.ends)]
	for i, end := range r.ends {
		count := 0
		for columns := r.columns[:end]; k < uint(len(columns)); k++ {
			magnitudes[k] = math.Abs(values[k])
			if values[k] != 0 {
				count++
				colCount[columns[k]]++
			}
		}
		rowCount[i] += float64(count)
	}
}
