package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"lemshub/conformance/verify"
	"lemshub/exporters"
)

// isCompletionRequest tells the hidden commands through which a shell asks what may come next.
func isCompletionRequest(word string) bool {
	return word == cobra.ShellCompRequestCmd || word == cobra.ShellCompNoDescRequestCmd
}

func (c console) completionCommand(root *cobra.Command) *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the script with which a shell completes jnml's commands and flags: " + strings.Join(shells, ", "),
		Example: `  source <(jnml completion bash)    # in ~/.bashrc; it needs the package bash-completion
  source <(jnml completion zsh)     # in ~/.zshrc, after compinit
  jnml completion fish > ~/.config/fish/completions/jnml.fish
  jnml completion powershell | Out-String | Invoke-Expression`,
		DisableFlagsInUseLine: true,
		ValidArgs:             shells,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usagef("one shell is needed: %s", strings.Join(shells, ", "))
			}
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(c.out, true)
			case "zsh":
				return root.GenZshCompletion(c.out)
			case "fish":
				return root.GenFishCompletion(c.out, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(c.out)
			}
			return checkChoice("shell", args[0], shells)
		},
	}
}

// addCompletions tells the commands about the values of their flags, and the root about jNeuroML's flags.
func addCompletions(root *cobra.Command) error {
	root.Args, root.DisableFlagParsing = cobra.ArbitraryArgs, true
	root.ValidArgsFunction = func(_ *cobra.Command, _ []string, start string) ([]string, cobra.ShellCompDirective) {
		if !strings.HasPrefix(start, "-") {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return slices.DeleteFunc(classicFlags(), func(flag string) bool { return !strings.HasPrefix(flag, start) }), cobra.ShellCompDirectiveNoFileComp
	}
	for _, choice := range []struct {
		command, flag string
		values        []string
	}{{"run", "method", methods}, {"export", "to", exporters.Targets()}, {"verify", "to", verify.Targets()}} {
		command, _, _ := root.Find([]string{choice.command})
		if err := command.RegisterFlagCompletionFunc(choice.flag, cobra.FixedCompletions(choice.values, cobra.ShellCompDirectiveNoFileComp)); err != nil {
			return err
		}
	}
	return nil
}
