// Package bench holds the benchmarks, whose output benchstat reads:
//
//	go test ./bench -run '^$' -bench 'SolveDense|ReplayMPC'
//	GOQP_FILES=/path/to/folder go test ./bench -run '^$' -bench 'SolveFiles|ReplayFiles'
//
// SolveDense times dense problems with n variables and 2n rows from scratch, and ReplayMPC
// compares Resolve with Solve along a closed control loop. SolveFiles times every QPS or MPS
// file in the folders that GOQP_FILES lists, by absolute paths and separated as in PATH.
// ReplayFiles replays the files there that are numbered from 0 and share P and A, such as
// walk0.qps, walk1.qps. A solve whose answer fails an independent check fails its benchmark.
// SolveSparseFiles is SolveFiles through the sparse API. docs/performance.md names the benchmark
// behind each figure. Those of single kernels also measure the peak rate of multiply-adds.
//
// ClosedLoop controls chains of masses under calm and rough noise, through Resolve in the sparse
// and the condensed form. It reports the mean and the slowest tick. Controller does the same
// through package mpc, and Derivatives times the gradients along such loops.
//
// Growth and Sweep time generated sparse models at ten times their size, and in steps of 5%.
//
// The module in the folder peers times other libraries' kernels beside ours,
// the command in the folder chart draws solve times, and that in picture the README's closed loop.
package bench
