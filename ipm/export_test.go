package ipm

// SetMaxSeconds lets a test set a deadline after a solve that had none.
func SetMaxSeconds(s *Solver, seconds float64) { s.engine.settings.MaxSeconds = seconds }
