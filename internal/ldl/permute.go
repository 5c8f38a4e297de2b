package ldl

// Where the order of elimination takes the nodes in long runs, as it does a staged model's, vectors are
// permuted a run at a time. A run's record holds its first node, that node's column, and its length.
const runSize = 3

// leastRun is the mean length at which copying the runs is as fast as moving their entries one by one.
const leastRun = 12

// startsRun reports whether column j does not continue a run. None holds both variables and rows.
func (s *analysis) startsRun(j int) bool {
	return j == 0 || s.node[j] != s.node[j-1]+1 || int(s.node[j]) == s.variables()
}

// countRuns returns 0 if they are too many.
func (s *analysis) countRuns() (runs int) {
	for j := range s.node {
		if s.startsRun(j) {
			runs++
		}
		if runs*leastRun > len(s.node) {
			return 0
		}
	}
	return runs
}

func (l *layout) findRuns(s *analysis) {
	runs := l.runs[:0]
	for j := 0; j < len(s.node) && len(l.runs) > 0; j++ {
		if s.startsRun(j) {
			runs = append(runs, s.node[j], int32(j), 0)
		}
		runs[len(runs)-1]++
	}
}

// run returns the entries of the first run in a list, in z and in x or y.
func (l *layout) run(list []int32, z, x, y []float64) (ordered, given []float64) {
	node, column, length := int(list[0]), int(list[1]), int(list[2])
	if node >= l.variables {
		x, node = y, node-l.variables
	}
	return z[column : column+length], x[node : node+length]
}

// permute sets z to (x, y) in the order of elimination.
func (l *layout) permute(z, x, y []float64) {
	if len(l.runs) == 0 {
		scatter(z, l.column[:l.variables], x)
		scatter(z, l.column[l.variables:], y)
	}
	for list := l.runs; len(list) > 0; list = list[runSize:] {
		copy(l.run(list, z, x, y))
	}
}

func (l *layout) unpermute(x, y, z []float64) {
	if len(l.runs) == 0 {
		gather(x, z, l.column[:l.variables])
		gather(y, z, l.column[l.variables:])
	}
	for list := l.runs; len(list) > 0; list = list[runSize:] {
		ordered, given := l.run(list, z, x, y)
		copy(given, ordered)
	}
}

// scatter sets values[places[k]] to data[k].
func scatter(values []float64, places []int32, data []float64) {
	data = data[:len(places)]
	k := 0
	for ; k < len(places)-3; k += 4 {
		at, v := (*[4]int32)(places[k:k+4]), (*[4]float64)(data[k:k+4])
		values[at[0]] = v[0]
		values[at[1]] = v[1]
		values[at[2]] = v[2]
		values[at[3]] = v[3]
	}
	for ; k < len(places); k++ {
		values[places[k]] = data[k]
	}
}

// gather sets data[k] to values[places[k]].
func gather(data, values []float64, places []int32) {
	data = data[:len(places)]
	k := 0
	for ; k < len(places)-3; k += 4 {
		at, v := (*[4]int32)(places[k:k+4]), (*[4]float64)(data[k:k+4])
		v[0] = values[at[0]]
		v[1] = values[at[1]]
		v[2] = values[at[2]]
		v[3] = values[at[3]]
	}
	for ; k < len(places); k++ {
		data[k] = values[places[k]]
	}
}
