package ldl

import "slices"

// A bundle over consecutive rows and columns of A, as a stage's dynamics are, takes them in A's order.
// If it is a dense block of A, the factors borrow its values and keep no copy.

func (s *analysis) variables() int { return len(s.node) - s.a.Rows }

// cornerInA returns the first row and column of the bundle that starts at column first of L,
// if it has consecutive ones of A in some order.
func (s *analysis) cornerInA(first int) (top, left int32, found bool) {
	leaves, hosts := s.node[first:s.last[first]+1], s.node[s.host[first]:][:s.count[first]]
	top, left = slices.Min(hosts), slices.Min(leaves)
	bottom, right, variables := slices.Max(hosts), slices.Max(leaves), int32(s.variables())
	return top - variables, left, top >= variables && right < variables && int(bottom-top) < len(hosts) && int(right-left) < len(leaves)
}

// orderAsInA changes no fill: leaves are independent, and a supernode stores all of its zeros.
func (s *analysis) orderAsInA() {
	for first := s.scalars; first < s.scalars+s.leaves; first = int(s.last[first]) + 1 {
		top, left, found := s.cornerInA(first)
		if !found {
			continue
		}
		for k := range s.count[first] {
			s.node[s.host[first]+k] = int32(s.variables()) + top + k
		}
		for j := first; j <= int(s.last[first]); j++ {
			for int(s.node[j]-left) != j-first {
				to := first + int(s.node[j]-left)
				for _, array := range [...][]int32{s.node, s.above, s.stray} {
					array[j], array[to] = array[to], array[j]
				}
			}
		}
	}
}

// blockInA returns where a bundle's values are in those of A, if its rows there are full and of one length.
func (s *analysis) blockInA(first int) (at, stride int32, found bool) {
	top, left, found := s.cornerInA(first)
	if !found {
		return 0, 0, false
	}
	starts, columns, last := s.a.RowStart[top:], s.a.ColIndex, s.last[first]-int32(first)
	stride = starts[1] - starts[0]
	offset := int32(search(columns[starts[0]:starts[1]], left))
	for k, start := range starts[:s.count[first]] {
		// Columns ascend, so a row that has both ends of the run in their places has all of it.
		if starts[k+1]-start != stride || offset+last >= stride || columns[start+offset] != left || columns[start+offset+last] != left+last {
			return 0, 0, false
		}
	}
	return starts[0] + offset, stride, true
}
