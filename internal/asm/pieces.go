package asm

import "math"

// A Piece is part of a sparse matrix whose values are in one slice. A block has Height×Width
// entries, in rows that start Stride values apart. A diagonal has Height entries, which lie Stride
// values apart. The first entry is in row Row and column Col, and its value is at At.
// A list of pieces is their records, one after another.
type Piece [PieceSize]int32

// PieceSize counts the int32s of a Piece.
const PieceSize = 6

// PieceAt returns the piece whose record starts at list[k].
func PieceAt(list []int32, k int) *Piece { return (*Piece)(list[k : k+PieceSize]) }

// The fields of the record.

func (p *Piece) Row() int    { return int(p[0]) }
func (p *Piece) Height() int { return int(p[1]) }
func (p *Piece) Col() int    { return int(p[2]) }
func (p *Piece) Width() int  { return int(p[3]) }
func (p *Piece) At() int     { return int(p[4]) }
func (p *Piece) Stride() int { return int(p[5]) }

// Rows returns the entries of v that go with the piece's rows, or nil if v is nil.
func (p *Piece) Rows(v []float64) []float64 { return part(v, p.Row(), p.Height()) }

// Cols is Rows for the piece's columns.
func (p *Piece) Cols(v []float64) []float64 { return part(v, p.Col(), p.Width()) }

func part(v []float64, from, count int) []float64 {
	if v == nil {
		return nil
	}
	return v[:len(v):len(v)][from : from+count]
}

const (
	// MostSide is the height or width up to which a piece is done in one call with its neighbours.
	// A larger one repays a call of its own.
	MostSide = 128

	// pieceRun is the int32s of as many pieces as take some tens of microseconds at most.
	pieceRun = 16 * PieceSize
)

// The products with pieces add to dst, and add the magnitudes of their terms to terms unless that is nil.
// They panic at the first piece that is out of bounds. dst may be x, if no piece reads what any writes.

func checkPieces(dst, terms []float64, pieces []int32) {
	if terms != nil && len(terms) != len(dst) || len(pieces)%PieceSize != 0 {
		panic(badLength)
	}
}

// AddMulBlocks adds Ax, for a matrix of blocks.
func AddMulBlocks(dst, terms, data, x []float64, blocks []int32) {
	checkPieces(dst, terms, blocks)
	for len(blocks) > 0 {
		done := addBlocks(dst, terms, data, x, blocks[:min(len(blocks), pieceRun)])
		if done == 0 {
			done = addBlocksGo(dst, terms, data, x, blocks[:PieceSize])
		}
		blocks = blocks[done:]
	}
}

//go:noinline
func addBlocks(dst, terms, data, x []float64, pieces []int32) int {
	if active == plainGo {
		return addBlocksGo(dst, terms, data, x, pieces)
	}
	return addBlocksVector(dst, terms, data, x, pieces)
}

func addBlocksGo(dst, terms, data, x []float64, pieces []int32) int {
	for k := 0; k < len(pieces); k += PieceSize {
		b := PieceAt(pieces, k)
		AddMulVec(b.Rows(dst), b.Rows(terms), data[b.At():], b.Stride(), b.Cols(x))
	}
	return len(pieces)
}

// AddMulTransBlocks adds Aᵀx, for a matrix of blocks.
func AddMulTransBlocks(dst, terms, data, x []float64, blocks []int32) {
	checkPieces(dst, terms, blocks)
	for len(blocks) > 0 {
		done := addTransBlocks(dst, terms, data, x, blocks[:min(len(blocks), pieceRun)])
		if done == 0 {
			done = addTransBlocksGo(dst, terms, data, x, blocks[:PieceSize])
		}
		blocks = blocks[done:]
	}
}

//go:noinline
func addTransBlocks(dst, terms, data, x []float64, pieces []int32) int {
	if active == plainGo {
		return addTransBlocksGo(dst, terms, data, x, pieces)
	}
	return addTransBlocksVector(dst, terms, data, x, pieces)
}

func addTransBlocksGo(dst, terms, data, x []float64, pieces []int32) int {
	for k := 0; k < len(pieces); k += PieceSize {
		b := PieceAt(pieces, k)
		if terms == nil {
			AddMulTransVec(b.Cols(dst), data[b.At():], b.Stride(), b.Rows(x))
		} else {
			AddMulTransVecTerms(b.Cols(dst), b.Cols(terms), data[b.At():], b.Stride(), b.Rows(x))
		}
	}
	return len(pieces)
}

// AddMulDiagonals adds Ax, for a matrix of diagonals.
func AddMulDiagonals(dst, terms, data, x []float64, diagonals []int32) {
	addAllDiagonals(0, dst, terms, data, x, diagonals)
}

// AddMulTransDiagonals adds Aᵀx, for a matrix of diagonals.
func AddMulTransDiagonals(dst, terms, data, x []float64, diagonals []int32) {
	addAllDiagonals(1, dst, terms, data, x, diagonals)
}

func addAllDiagonals(transposed int, dst, terms, data, x []float64, diagonals []int32) {
	checkPieces(dst, terms, diagonals)
	for len(diagonals) > 0 {
		done := addDiagonals(transposed, dst, terms, data, x, diagonals[:min(len(diagonals), MostSide*PieceSize)])
		if done == 0 {
			done = addDiagonalsGo(transposed, dst, terms, data, x, diagonals[:PieceSize])
		}
		diagonals = diagonals[done:]
	}
}

//go:noinline
func addDiagonals(transposed int, dst, terms, data, x []float64, pieces []int32) int {
	if active == plainGo {
		return addDiagonalsGo(transposed, dst, terms, data, x, pieces)
	}
	return addDiagonalsVector(transposed, dst, terms, data, x, pieces)
}

func addDiagonalsGo(transposed int, dst, terms, data, x []float64, pieces []int32) int {
	for k := 0; k < len(pieces); k += PieceSize {
		d := PieceAt(pieces, k)
		to, from, count := d.Row(), d.Col(), d.Height()
		if transposed != 0 {
			to, from = from, to
		}
		if terms == nil {
			addStrided(part(dst, to, count), part(x, from, count), data[d.At():], d.Stride())
		} else {
			addStridedTerms(part(dst, to, count), part(terms, to, count), part(x, from, count), data[d.At():], d.Stride())
		}
	}
	return len(pieces)
}

// addStrided adds data[k·stride]·x[k] to dst[k]. Inlined, its loop would spill registers.
//
//go:noinline
func addStrided(dst, x, data []float64, stride int) {
	n, at := len(dst), 0
	dst, x = dst[:n:n], x[:n:n]
	for k := 0; k < n-3; k += 4 {
		d, v := four(dst, k), four(x, k)
		d[0] += data[at] * v[0]
		d[1] += data[at+stride] * v[1]
		at += 2 * stride
		d[2] += data[at] * v[2]
		d[3] += data[at+stride] * v[3]
		at += 2 * stride
	}
	for k := n &^ 3; k < n; k++ {
		dst[k] += data[at] * x[k]
		at += stride
	}
}

//go:noinline
func addStridedTerms(dst, terms, x, data []float64, stride int) {
	at := 0
	terms, x = terms[:len(dst)], x[:len(dst)]
	for k := range dst {
		product := data[at] * x[k]
		dst[k] += product
		terms[k] += math.Abs(product)
		at += stride
	}
}
