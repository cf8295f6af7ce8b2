package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and options in a shell",
		ArgsUsage: "bash|zsh|fish|powershell",
		Description: "In ~/.bashrc:  source <(precedent completion bash)\n" +
			"In ~/.zshrc:   source <(precedent completion zsh)\n" +
			"For fish:      precedent completion fish > ~/.config/fish/completions/precedent.fish\n" +
			"In PowerShell's $PROFILE:  precedent completion powershell | Out-String | Invoke-Expression",
		Action: runCompletion,
	}
}

func runCompletion(c *cli.Context) error {
	if err := wantArguments(c, "the name of a shell"); err != nil {
		return err
	}
	script, known := completionScript(c.Args().First())
	if !known {
		return usagef("there is no completion for %q; use bash, zsh, fish or powershell", c.Args().First())
	}
	return report(c, func() (any, string, error) { return map[string]string{"script": script}, script, nil })
}

// An offer is the words that may stand in one place. Each script has a table of them, works out
// the place, and offers file names if the table lacks it. The place is the command so far, then
// "-" if an option is being typed, or the option whose value is: "precedent corpus",
// "precedent lookup -", "precedent lookup --method". Only a command has a place that ends in "-".
type offer struct {
	place string
	words []string
	hints []string // one for each word, or none
}

func offersOf(name string, command *cli.Command) (offers []offer) {
	options, below := offer{place: name + " -"}, offer{place: name, words: choicesIn(command.ArgsUsage)}
	for _, flag := range command.VisibleFlags() {
		option, usage := "--"+flag.Names()[0], flag.(cli.DocGenerationFlag).GetUsage()
		options.words, options.hints = append(options.words, option), append(options.hints, strings.ReplaceAll(usage, "`", ""))
		_, value, _ := strings.Cut(usage, "`")
		value, _, _ = strings.Cut(value, "`")
		if option == "--engine" || option == "--engines" {
			offers = append(offers, offer{place: name + " " + option, words: engineNames()})
		} else if choices := choicesIn(value); choices != nil {
			offers = append(offers, offer{place: name + " " + option, words: choices})
		}
	}
	options.words, options.hints = append(options.words, "--help"), append(options.hints, "show help")
	for _, subcommand := range command.Subcommands {
		below.words, below.hints = append(below.words, subcommand.Name), append(below.hints, subcommand.Usage)
		offers = append(offers, offersOf(name+" "+subcommand.Name, subcommand)...)
	}
	if below.words != nil {
		offers = append(offers, below)
	}
	return append(offers, options)
}

// choicesIn returns the words of a value that the help shows as a|b|c, or nil for any other.
func choicesIn(value string) []string {
	if !strings.Contains(value, "|") {
		return nil
	}
	return strings.Split(value, "|")
}

func completionScript(shell string) (script string, known bool) {
	program := &cli.Command{Subcommands: commands()}
	prepare(program.Subcommands)
	table := func(row string, words func(offer) string) string {
		var b strings.Builder
		for _, o := range offersOf("precedent", program) {
			fmt.Fprintf(&b, row, o.place, words(o))
		}
		return b.String()
	}
	plain := func(o offer) string { return strings.Join(o.words, " ") }
	switch shell {
	case "bash", "zsh":
		script = "_precedent_words() {\n\tcase $1 in\n" + table("\t'%s') echo '%s' ;;\n", plain) + "\tesac\n}\n"
		return script + map[string]string{"bash": bashCompletion, "zsh": zshCompletion}[shell], true
	case "fish":
		return fmt.Sprintf(fishCompletion, table("\tcase '%s'\n\t\tprintf '%%s\\t%%s\\n'%s\n", fishWords)), true
	case "powershell":
		return fmt.Sprintf(powerShellCompletion, table("\t\t'%s' = '%s'\n", plain)), true
	}
	return "", false
}

// fishWords returns each word and its hint, which fish shows beside it.
func fishWords(o offer) string {
	var b strings.Builder
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	for i, word := range o.words {
		hint := ""
		if o.hints != nil {
			hint = o.hints[i]
		}
		fmt.Fprintf(&b, " %s '%s'", word, escape.Replace(hint))
	}
	return b.String()
}

const bashCompletion = `_precedent() {
	local place=precedent current=${COMP_WORDS[COMP_CWORD]} word= i
	for ((i = 1; i < COMP_CWORD; i++)); do
		word=${COMP_WORDS[i]}
		[[ -n $(_precedent_words "$place $word -") ]] && place+=" $word"
	done
	if [[ $current == -* ]]; then
		place+=" -"
	elif [[ $word == --?* ]]; then
		place+=" $word"
	fi
	COMPREPLY=($(compgen -W "$(_precedent_words "$place")" -- "$current"))
}
complete -o default -F _precedent precedent`

const zshCompletion = `_precedent() {
	local place=precedent word=
	local -a choices
	for word in "${(@)words[2,CURRENT-1]}"; do
		[[ -n $(_precedent_words "$place $word -") ]] && place+=" $word"
	done
	if [[ $words[CURRENT] == -* ]]; then
		place+=" -"
	elif [[ $word == --?* ]]; then
		place+=" $word"
	fi
	choices=($(_precedent_words "$place"))
	if (( $#choices )); then compadd -- $choices; else _files; fi
}
(( $+functions[compdef] )) || { autoload -U compinit && compinit; }
compdef _precedent precedent`

const fishCompletion = `function __precedent_words
	switch "$argv[1]"
%s	case '*'
		return 1
	end
end
function __precedent_offer
	set -l place precedent
	set -l typed (commandline -opc)
	for word in $typed[2..-1]
		__precedent_words "$place $word -" >/dev/null; and set place "$place $word"
	end
	if string match -q -- '-*' (commandline -ct)
		set place "$place -"
	else if string match -qr -- '^--.' $typed[-1]
		set place "$place $typed[-1]"
	end
	__precedent_words $place
end
complete -c precedent -f -n '__precedent_offer >/dev/null' -a '(__precedent_offer)'`

const powerShellCompletion = `Register-ArgumentCompleter -Native -CommandName 'precedent', 'precedent.exe' -ScriptBlock {
	param($current, $line, $cursor)
	$words = @{
%s	}
	$place = 'precedent'
	$word = ''
	foreach ($element in ($line.CommandElements | Select-Object -Skip 1)) {
		if ($element.Extent.EndOffset -ge $cursor) { break }
		$word = $element.Extent.Text
		if ($words.ContainsKey("$place $word -")) { $place += " $word" }
	}
	if ($current -like '-*') { $place += ' -' } elseif ($word -like '--?*') { $place += " $word" }
	if ($words.ContainsKey($place)) {
		foreach ($choice in $words[$place].Split(' ')) {
			if ($choice.StartsWith($current)) {
				[System.Management.Automation.CompletionResult]::new($choice, $choice, 'ParameterValue', $choice)
			}
		}
	}
}`
