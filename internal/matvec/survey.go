package matvec

import (
	"github.com/goqp/goqp/internal/asm"
	"github.com/goqp/goqp/mat"
)

// A list counts int32s, and stores them if it has somewhere to.
type list struct {
	to    []int32
	count int
}

func (l *list) add(values ...int) {
	for k := 0; l.to != nil && k < len(values); k++ {
		l.to[l.count+k] = int32(values[k])
	}
	l.count += len(values)
}

// A survey finds the parts of a plan, in time linear in the entries.
type survey struct {
	start, colIndex          []int32
	blocks, diagonals, spans list
	rows, cols, places       list // of the loose entries
}

func (s *survey) columns(i int) []int32 { return s.colIndex[s.start[i]:s.start[i+1]] }
func (s *survey) length(i int) int      { return int(s.start[i+1] - s.start[i]) }

func (s *survey) run(a mat.Sparse) {
	s.start, s.colIndex = a.RowStart, a.ColIndex
	plain := 0 // the first row that is in no span or piece yet
	for i := 0; i < a.Rows; {
		height := s.findBand(i, min(a.Rows, i+asm.MostSide))
		if height >= leastBand {
			s.addSpan(plain, i)
			for k := range s.length(i) {
				s.addDiagonal(i, height, k)
			}
			i += height
			plain = i
			continue
		}
		height, from, to := s.findBlock(i, a.Rows)
		if !repaysBlock(height, to-from) {
			i++
			continue
		}
		s.addSpan(plain, i)
		s.addBlocks(i, height, from, to)
		i += height
		plain = i
	}
	s.addSpan(plain, a.Rows)
}

// repaysBlock reports whether so many entries are faster as a block than in their rows.
// Only the assembly takes a small one without a call.
func repaysBlock(height, width int) bool {
	return height*width >= leastArea || height >= leastSide && asm.Active() != "go"
}

// findBand counts the rows from i up to end that are each the one before, moved right by a column.
// Rows that are long enough to be blocks by themselves make no band.
func (s *survey) findBand(i, end int) (height int) {
	length, starts := s.length(i), s.start[i:end+1]
	if length == 0 || length >= leastArea || len(starts) <= leastBand || int(starts[leastBand]-starts[0]) != leastBand*length {
		return 0
	}
	columns := s.colIndex[starts[0]:starts[end-i]]
	shifted := len(columns) - length
	for k, j := range columns[length:] {
		if j != columns[k]+1 {
			shifted = k
			break
		}
	}
	height = 1
	for most := 1 + shifted/length; height < most && int(starts[height+1]-starts[height]) == length; {
		height++
	}
	return height
}

// onDiagonal reports whether entry k of some rows of one length lies on a diagonal.
func (s *survey) onDiagonal(row, height, k int) bool {
	first, stride := s.colIndex[int(s.start[row])+k:], s.length(row)
	for i := range height {
		if first[i*stride] != first[0]+int32(i) {
			return false
		}
	}
	return height >= leastSide
}

func (s *survey) addDiagonal(row, height, k int) {
	at := int(s.start[row]) + k
	s.diagonals.add(row, height, int(s.colIndex[at]), height, at, s.length(row))
}

// runEnd returns the end of the run of consecutive columns that starts at columns[from].
func runEnd(columns []int32, from int) int {
	to := from + 1
	for to < len(columns) && columns[to] == columns[to-1]+1 {
		to++
	}
	return to
}

// findBlock returns the entries of row i that are its longest run, or what the next rows share of it,
// and the number of these rows. An entry on a diagonal may lengthen the run of one row at either end.
func (s *survey) findBlock(i, rows int) (height, from, to int) {
	first := s.columns(i)
	if len(first) < leastSide {
		return 0, 0, 0
	}
	for k := 0; k < len(first); {
		end := runEnd(first, k)
		if end-k > to-from {
			from, to = k, end
		}
		k = end
	}
	if to-from < leastSide {
		return 0, 0, 0
	}
	least := max(to-from-2, leastSide)
	for height = 1; i+height < rows && s.length(i+height) == len(first); height++ {
		// Columns ascend, so a row that has both ends of a run in their places has all of it.
		next, left, right := s.columns(i+height), from, to
		if next[left] != first[left] {
			left++
		}
		if next[right-1] != first[right-1] {
			right--
		}
		if right-left < least || next[left] != first[left] || next[right-1] != first[right-1] {
			break
		}
		from, to = left, right
	}
	return height, from, to
}

// addBlocks records the block of the entries from from to to of some rows, and what lies beside it.
func (s *survey) addBlocks(row, height, from, to int) {
	at, stride := int(s.start[row]), s.length(row)
	s.blocks.add(row, height, int(s.colIndex[at+from]), to-from, at+from, stride)
	first, end := 0, stride // of the entries that are not on diagonals
	for ; first < from && s.onDiagonal(row, height, first); first++ {
		s.addDiagonal(row, height, first)
	}
	for ; end > to && s.onDiagonal(row, height, end-1); end-- {
		s.addDiagonal(row, height, end-1)
	}
	for i := row; i < row+height && end-first > to-from; i++ {
		s.addRuns(i, first, from)
		s.addRuns(i, to, end)
	}
}

// addRuns records some entries of row i: long runs as blocks, and the others as loose.
func (s *survey) addRuns(i, from, to int) {
	columns, at := s.columns(i)[:to], int(s.start[i])
	for from < to {
		end := runEnd(columns, from)
		if end-from >= leastArea/2 {
			s.blocks.add(i, 1, int(columns[from]), end-from, at+from, end-from)
			from = end
		}
		for ; from < end; from++ {
			s.rows.add(i)
			s.cols.add(int(columns[from]))
			s.places.add(at + from)
		}
	}
}

func (s *survey) addSpan(from, to int) {
	if from < to {
		s.spans.add(from, to)
	}
}
