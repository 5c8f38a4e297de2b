// Package mpc is a model predictive controller. Over a horizon of N stages it solves
//
//	minimize    Σₖ ½(x̃ₖᵀQx̃ₖ + 2x̃ₖᵀSũₖ + ũₖᵀRũₖ + ΔuₖᵀRRateΔuₖ) + ½x̃ᵀQx̃ at stage N
//	subject to  xₖ₊₁ = Axₖ + Buₖ + Offset, and limits on xₖ, uₖ, Δuₖ and Cxₖ + Duₖ
//
// where x₀ is measured, x̃ = x − XRef, ũ = u − URef and Δuₖ = uₖ − uₖ₋₁.
//
// State a [Problem], make a [Controller] with [New], and call [Controller.Step] at each tick.
// Any value may change between ticks, and no tick with valid input allocates.
// [Sample] turns a continuous plant into A and B, and [Riccati] gives a terminal weight.
// docs/mpc.md has the details.
package mpc
