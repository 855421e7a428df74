package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"lemshub/core/diag"
	"lemshub/exporters"
)

// usageError is a fault in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// nearestOf names the nearest spelling among some choices, or else all of them.
func nearestOf(kind, word string, choices []string) string {
	if hint := diag.Suggest(word, choices, ""); strings.HasSuffix(hint, "?") {
		return hint
	}
	return "the " + kind + "s are " + strings.Join(choices, ", ")
}

// checkChoice checks a flag's value against those that work.
func checkChoice(kind, value string, working []string) error {
	if slices.Contains(working, value) {
		return nil
	}
	return usagef("unknown %s %q; %s", kind, value, nearestOf(kind, value, working))
}

func unknownCommand(root *cobra.Command, word string) error {
	hint := nearestOf("command", word, commandNames(root))
	if file := nearestFile(word); strings.HasPrefix(file, word+".") {
		hint = "did you mean the file " + file + "?"
	}
	for _, flag := range []string{"--" + word, "-" + word} {
		if slices.Contains(classicFlags(), flag) {
			hint = "it is the flag " + flag
		}
	}
	return usagef("unknown command %q; %s", word, hint)
}

// extraWord explains a word that stands after the model's file.
func extraWord(file, word string) error {
	hint := ""
	if _, err := os.Stat(word); err == nil {
		hint = "; make a call for each"
	} else if slices.Contains(exporters.Targets(), word) {
		hint = "; for an export, write --to " + word + " after `jnml export FILE`"
	} else if isCommand(console{}.rootCommand(), word) {
		hint = "; a command comes first, as in `jnml " + word + " " + file + "`"
	}
	return usagef("one model file is expected, but both %q and %q are named%s", file, word, hint)
}

// flagError names the nearest flag to an unknown one.
func flagError(command *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && invalid.GetFlag().Value.Type() == "duration" {
		return usagef("--%s takes a time with its unit, such as 90s, 5m or 2h, and not %q", invalid.GetFlag().Name, invalid.GetValue())
	}
	missing, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError(err.Error())
	}
	var known []string
	command.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	name, dashes := missing.GetSpecifiedName(), "--"
	if letters := missing.GetSpecifiedShortnames(); letters != "" {
		name, dashes = letters, "-"
	}
	hint := nearestOf("flag", "--"+name, known)
	switch {
	case command.Flags().Lookup(name) != nil:
		hint = "write it with two dashes"
	case command.Flags().Lookup("to") != nil && slices.Contains(exporters.Targets(), name):
		hint = "write --to " + name
	case slices.Contains(classicFlags(), "-"+name):
		hint = "jNeuroML's flags go with no command, as in `jnml FILE -" + name + "`"
	}
	return usagef("unknown flag %s for `%s`; %s", dashes+name, command.CommandPath(), hint)
}
