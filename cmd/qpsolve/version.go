package main

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
)

func printVersion(w io.Writer) {
	info, _ := debug.ReadBuildInfo()
	fmt.Fprintf(w, "qpsolve %s, built with %s for %s/%s\n", version(info), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// version returns the module's version or, for a build that has none, its commit.
func version(info *debug.BuildInfo) string {
	const unknown = "(devel)" // as the go command has it
	if info == nil {
		return unknown
	}
	if info.Main.Version != "" && info.Main.Version != unknown {
		return info.Main.Version
	}
	commit, changes := unknown, ""
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			changes = "+dirty"
		}
	}
	return commit + changes
}
