// Package clitest tests the five commands as processes. Its scripts in
// testdata read like a terminal; pipes, signals and exit codes are tested in Go.
//
// If ECOLOR_GRAPHS names a folder of graph files with an expected.tsv, those are tested too.
package clitest
