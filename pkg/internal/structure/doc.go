// Package structure has no code. Its tests hold the other packages to the
// released API, and to the direction of imports in docs/architecture.md.
package structure
