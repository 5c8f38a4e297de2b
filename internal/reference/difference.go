package reference

// Difference returns X, Y and Z of one optimum less those of another, rounded only after the subtraction.
// So it keeps its digits however near the two problems are. They must have the same sizes.
func Difference(s, other *Solution) (dx, dy, dz []float64) {
	t, n := s.final, len(s.X)
	values, multipliers := t.point()
	otherValues, otherMultipliers := other.final.point()
	less := func(a, b []number) []float64 {
		d := make([]float64, len(a))
		for k := range d {
			d[k] = rounded(t.sub(a[k], b[k]))
		}
		return d
	}
	ofMultipliers := less(multipliers, otherMultipliers)
	return less(values[:n], otherValues[:n]), ofMultipliers[n:], ofMultipliers[:n:n]
}
