package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/railmilp/railmilp"
	"github.com/railmilp/railmilp/examples"
)

// Each script passes the words typed so far to "railmilp completion words",
// which prints a candidate and its description on each line. Where there is
// none, the shell completes a file's name.
const (
	bashCompletion = `_railmilp() {
    local word
    COMPREPLY=()
    while IFS=$'\t' read -r word _; do
        COMPREPLY+=("$word")
    done < <("${COMP_WORDS[0]}" completion words -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _railmilp railmilp`

	zshCompletion = `#compdef railmilp
_railmilp() {
    local -a candidates
    candidates=(${(f)"$("${words[1]}" completion words -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
    if (( $#candidates )); then
        candidates=("${(@)candidates/$'\t'/:}")
        _describe railmilp candidates
    else
        _files
    fi
}
if [[ $funcstack[1] == _railmilp ]]; then _railmilp "$@"; else compdef _railmilp railmilp; fi`

	fishCompletion = `function __railmilp_candidates
    set -l words (commandline -opc)
    set -l program $words[1]
    set -e words[1]
    set -l current (commandline -ct)
    $program completion words -- $words "$current" 2>/dev/null | string match -r '.+'
end
complete -c railmilp -f -n '__railmilp_candidates >/dev/null' -a '(__railmilp_candidates)'`
)

type completionCmd struct {
	Bash  completionScriptCmd `cmd:"" help:"For bash: source <(railmilp completion bash)"`
	Zsh   completionScriptCmd `cmd:"" help:"For zsh: source <(railmilp completion zsh)"`
	Fish  completionScriptCmd `cmd:"" help:"For fish: railmilp completion fish | source"`
	Words completionWordsCmd  `cmd:"" hidden:""`
}

type completionScriptCmd struct{}

func (*completionScriptCmd) Run(env *environment, parsed *kong.Context) error {
	scripts := map[string]string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}
	return env.print(scripts[parsed.Selected().Name])
}

type completionWordsCmd struct {
	Words []string `arg:"" optional:"" sep:"none"`
}

func (c *completionWordsCmd) Run(env *environment, parsed *kong.Context) error {
	if len(c.Words) == 0 {
		return nil
	}
	before, current := c.Words[:len(c.Words)-1], c.Words[len(c.Words)-1]
	// Bash makes three words of --flag=value; the other shells, one.
	prefix := ""
	if flag, value, joined := strings.Cut(current, "="); joined && strings.HasPrefix(flag, "--") {
		before, current, prefix = append(slices.Clip(before), flag), value, flag+"="
	} else if current == "=" {
		current = ""
	}
	var lines []string
	for _, choice := range candidates(env.toolkit, parsed.Model.Node, before, current) {
		if strings.HasPrefix(choice.Name, current) {
			summary, _, _ := strings.Cut(choice.Summary, ": ")
			lines = append(lines, fmt.Sprintf("%s%s\t%s", prefix, choice.Name, summary))
		}
	}
	return env.print(lines...)
}

// candidates returns what may follow some words.
func candidates(toolkit *railmilp.Toolkit, command *kong.Node, before []string, current string) []railmilp.Choice {
	var pending *kong.Flag // a flag that waits for its value
	for _, word := range before {
		switch child := slices.IndexFunc(command.Children, func(n *kong.Node) bool { return n.Name == word }); {
		case word == "=":
		case pending != nil:
			pending = nil
		case child >= 0:
			command = command.Children[child]
		default:
			pending = flagWithValue(command, word)
		}
	}
	var choices []railmilp.Choice
	switch {
	case pending != nil:
		return valuesOf(toolkit, pending)
	case strings.HasPrefix(current, "-"):
		for _, flag := range slices.Concat(command.AllFlags(true)...) {
			choices = append(choices, railmilp.Choice{Name: "--" + flag.Name, Summary: flag.Help})
		}
	case command.Name == "example":
		return choicesNamed(examples.Names())
	default:
		for _, child := range command.Children {
			if !child.Hidden {
				choices = append(choices, railmilp.Choice{Name: child.Name, Summary: child.Help})
			}
		}
	}
	return choices
}

func flagWithValue(command *kong.Node, word string) *kong.Flag {
	for _, flag := range slices.Concat(command.AllFlags(false)...) {
		if !flag.IsBool() && (word == "--"+flag.Name || word == "-"+string(flag.Short)) {
			return flag
		}
	}
	return nil
}

func valuesOf(toolkit *railmilp.Toolkit, flag *kong.Flag) []railmilp.Choice {
	switch {
	case flag.Name == "method":
		return toolkit.Methods("")
	case flag.Name == "model":
		return toolkit.Models("")
	case flag.Name == "big-m":
		return toolkit.BigMStrategies("")
	case flag.Name == "cuts":
		return append(choicesNamed([]string{"none", "default", "all"}), toolkit.CutFamilies("")...)
	case flag.Name == "backend":
		return choicesNamed(toolkit.Backends())
	case flag.Enum != "":
		return choicesNamed(flag.EnumSlice())
	case strings.Contains(flag.PlaceHolder, "|"):
		return choicesNamed(strings.Split(flag.PlaceHolder, "|"))
	default:
		return nil
	}
}

func choicesNamed(names []string) []railmilp.Choice {
	choices := make([]railmilp.Choice, len(names))
	for i, name := range names {
		choices[i].Name = name
	}
	return choices
}
