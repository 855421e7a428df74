//go:build !unix

package main

import "os"

// peakBytes is 0, for not known.
func peakBytes(*os.ProcessState) float64 { return 0 }
