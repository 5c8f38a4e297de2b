package ldl

import "github.com/goqp/goqp/mat"

// A list of places says where each entry of a matrix goes in the values. Entries that are neighbours
// in A and in a row of a bundle take two numbers together: minus their count, and then the first
// one's place, or none if the bundle borrows them.

// mayBeNeighbours reports whether the first two of some columns of A follow each other in L.
func (s *analysis) mayBeNeighbours(columns []int32) bool {
	return len(columns) > 1 && s.column[columns[1]] == s.column[columns[0]]+1
}

// neighboursFrom counts the entries of a row of A that follow each other in a bundle, from the first of the given columns on.
func (s *analysis) neighboursFrom(i int32, columns []int32) int {
	column, j := s.column, s.column[columns[0]]
	if uint32(j-int32(s.scalars)) >= uint32(s.leaves) || uint32(i-s.host[j]) >= uint32(s.count[j]) {
		return 1
	}
	columns = columns[:min(len(columns), int(s.last[j]-j)+1)]
	for k, v := range columns {
		if column[v] != j+int32(k) {
			return k
		}
	}
	return len(columns)
}

// countPlaces returns the length of A's list.
func (s *analysis) countPlaces() (length int) {
	for r, i := range s.column[s.variables():] {
		columns := s.a.ColIndex[s.a.RowStart[r]:s.a.RowStart[r+1]]
		if s.leaves == 0 || int(i) < s.scalars+s.leaves {
			length += len(columns)
			continue
		}
		for len(columns) > 0 {
			count := 1
			if s.mayBeNeighbours(columns) {
				count = s.neighboursFrom(i, columns)
			}
			length, columns = length+min(count, 2), columns[count:]
		}
	}
	return length
}

func (l *layout) findPlacesOfA(s *analysis) {
	places := l.aPlaces[:0]
	for r, i := range l.column[l.variables:] {
		for columns := s.a.ColIndex[s.a.RowStart[r]:s.a.RowStart[r+1]]; len(columns) > 0; {
			j, count := l.column[columns[0]], 1
			if s.mayBeNeighbours(columns) {
				count = s.neighboursFrom(i, columns)
			}
			switch {
			case count == 1:
				places = append(places, int32(l.locate(max(i, j), min(i, j))))
			case l.blockOf(int(j)) < l.borrowed:
				places = append(places, int32(-count), none)
			default:
				places = append(places, int32(-count), int32(l.locate(i, j)))
			}
			columns = columns[count:]
		}
	}
}

// findPlacesOfP needs only one triangle.
func (l *layout) findPlacesOfP(p mat.Sparse) {
	unneeded := int32(len(l.column))
	for r, i := range l.column[:p.Rows] {
		for k := p.RowStart[r]; k < p.RowStart[r+1]; k++ {
			l.pPlaces[k] = unneeded
			if j := l.column[p.ColIndex[k]]; int(p.ColIndex[k]) <= r {
				l.pPlaces[k] = int32(l.locate(max(i, j), min(i, j)))
			}
		}
	}
}

// scatterRuns puts data into values, by a list of places that may have runs.
func scatterRuns(values []float64, places []int32, data []float64) {
	for k, next := 0, 0; k < len(places); k++ {
		at := int(places[k])
		if at >= 0 {
			values[at] = data[next]
			next++
			continue
		}
		k++
		if places[k] != none {
			copy(values[places[k]:], data[next:next-at])
		}
		next -= at
	}
}
