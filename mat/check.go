package mat

import (
	"errors"
	"strconv"
)

func shape(rows, cols int) string { return strconv.Itoa(rows) + "×" + strconv.Itoa(cols) }

func place(i, j int) string { return "(" + strconv.Itoa(i) + ", " + strconv.Itoa(j) + ")" }

// element returns the words "name[k] is v".
func element(name string, k int, v int64) string {
	return name + "[" + strconv.Itoa(k) + "] is " + strconv.FormatInt(v, 10)
}

// checkFit refuses a height×width block at (i, j), which is not empty, unless it lies in a rows×cols matrix.
func checkFit(i, j, height, width, rows, cols int) error {
	if i >= 0 && j >= 0 && i < rows && j < cols && height <= rows-i && width <= cols-j {
		return nil
	}
	what := "entry "
	if height > 1 || width > 1 {
		what = "the " + shape(height, width) + " block at "
	}
	return errors.New("mat: " + what + place(i, j) + " does not fit in a " + shape(rows, cols) + " matrix")
}

// checkDense refuses a block whose fields disagree. An empty one needs no data and may have any stride.
func checkDense(a Dense) error {
	var fault string
	switch {
	case a.Rows < 0 || a.Cols < 0:
		fault = "a negative size"
	case a.Rows == 0 || a.Cols == 0:
		return nil
	case a.Stride < a.Cols:
		fault = "the Stride " + strconv.Itoa(a.Stride) + ", which is less than its columns: mat.New sets it"
	case len(a.Data) < a.Cols || (len(a.Data)-a.Cols)/a.Stride < a.Rows-1:
		fault = "Data of length " + strconv.Itoa(len(a.Data)) + ", which is too short for the Stride " + strconv.Itoa(a.Stride)
	default:
		return nil
	}
	return errors.New("mat: the " + shape(a.Rows, a.Cols) + " block has " + fault)
}

// checkSparse refuses a block whose fields disagree. Its columns may be in any order.
func checkSparse(a Sparse) error {
	switch {
	case a.Rows < 0 || a.Cols < 0:
		return errors.New("mat: the " + shape(a.Rows, a.Cols) + " block has a negative size")
	case a.Rows == 0 && len(a.RowStart)+len(a.ColIndex)+len(a.Data) == 0:
		return nil
	}
	if err := checkStarts("RowStart", a.RowStart, a.Rows, len(a.Data), 0); err != nil {
		return err
	}
	return checkIndexes("ColIndex", a.ColIndex, a.Cols, len(a.Data), 0)
}

// checkStarts refuses offsets that do not divide the entries among size rows or columns. They count from base.
func checkStarts[I ~int | ~int32 | ~int64](name string, starts []I, size, entries int, base I) error {
	switch {
	case len(starts)-1 != size:
		return errors.New("mat: " + name + " has length " + strconv.Itoa(len(starts)) + ", but must have " + strconv.FormatUint(uint64(size)+1, 10))
	case starts[0] != base:
		return errors.New("mat: " + element(name, 0, int64(starts[0])) + ", but must be " + strconv.Itoa(int(base)))
	}
	for k := range size {
		if starts[k+1] < starts[k] {
			return errors.New("mat: " + element(name, k+1, int64(starts[k+1])) + ", which is less than the one before")
		}
	}
	if int64(starts[size]-base) != int64(entries) {
		return errors.New("mat: " + element(name, size, int64(starts[size])) + ", but Data ends at " + strconv.Itoa(entries+int(base)))
	}
	return nil
}

// checkIndexes refuses indexes that do not give each entry one of size rows or columns. They count from base.
func checkIndexes[I ~int | ~int32 | ~int64](name string, indexes []I, size, entries int, base I) error {
	if len(indexes) != entries {
		return errors.New("mat: " + name + " has length " + strconv.Itoa(len(indexes)) + ", but Data has " + strconv.Itoa(entries))
	}
	for k, index := range indexes {
		if index < base || int64(index-base) >= int64(size) {
			return errors.New("mat: " + element(name, k, int64(index)) + ", but must be from " + strconv.Itoa(int(base)) + " to " + strconv.Itoa(size-1+int(base)))
		}
	}
	return nil
}
