package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// release is the version that this source is, or is on the way to. The Makefile reads it here.
const release = "0.1.0"

// commit is set by the Makefile. Other builds have what the Go tool recorded, if anything.
var commit string

func version() string {
	source := commit
	if info, ok := debug.ReadBuildInfo(); ok && source == "" {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				source = setting.Value[:min(len(setting.Value), 12)] + source
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				source += "-dirty"
			}
		}
	}
	if source == "" {
		source = "unknown"
	}
	return fmt.Sprintf("%s (commit %s, %s, %s/%s)", release, source, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
