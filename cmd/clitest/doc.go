// Package clitest tests the five commands as processes. Its scripts in
// testdata read like a terminal; pipes, signals and exit codes are tested in Go.
//
// If ECOLOR_GRAPHS names a folder of graph files with an expected.tsv, those are tested too.
// If ECOLOR_ALL_TOOLS is set, a test whose tools are missing fails where it would be skipped.
package clitest
