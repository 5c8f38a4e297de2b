// Package ipm solves convex quadratic programs:
//
//	minimize    ½xᵀPx + Qᵀx + Offset
//	subject to  Lower ≤ Ax ≤ Upper,  XLower ≤ x ≤ XUpper
//
// Call [Solve] for one problem. In a loop, make a [Solver] once: it allocates nothing after that,
// and [Solver.Resolve] reuses the last answer when only the vectors change. [SolveSparse] and
// [SparseSolver] do the same for matrices in compressed rows. A [SoftLimit] may be passed at a price.
// [Solver.Derivative] and [Solver.Gradient] tell how an optimum moves with the data.
//
// The error is nil only for an optimum that has been verified on the caller's own data.
// Otherwise it is a [Status], and the [Result] holds a proof or the best point found.
// Invalid input gives a nil result and an error that names the field, and never a panic.
//
// The method is Mehrotra's predictor-corrector, with one factorization and two solves an
// iteration. A crossover then finds the active limits and solves on them exactly. A [Solver] first tries a
// bounded number of active-set steps where they promise to be cheaper, and finds and skips the zeros in its matrices.
//
// At an optimum each row, bound and variable meets the tolerances at its own scale, and x has settled:
// it is exact for data changed in its last few bits. Under loose tolerances, under [TextbookSettings] or
// with a P that is only nearly convex, x may not have settled, and [Result.Settled] is then false.
// docs/guarantee.md has the details and the exceptions.
//
// P need only be convex where the equalities hold, and may be off by printed digits if no saddle
// comes of that. It counts as symmetric if Pᵢⱼ and Pⱼᵢ differ by at most 1e-10·√(PᵢᵢPⱼⱼ).
package ipm
