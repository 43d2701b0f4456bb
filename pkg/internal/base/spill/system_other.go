//go:build !linux

package spill

import "os"

func createUnnamed(dir string) (*os.File, error) { return createAndUnlink(dir) }

func inRAM(string) bool { return false }

func discard(*os.File, int64, int64) {}
