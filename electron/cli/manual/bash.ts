import { type CommandDefinition, flagsWithValues, type Offer } from './definition.js';

function offering(offer: Offer): string {
  if (offer === 'files') return '_filedir';
  if (offer === 'folders') return '_filedir -d';
  return offer === 'nothing' ? ':' : `_tarsier_words ${offer.join(' ')}`;
}

/**
 * Says what to offer once the command is known. `first` is added where the first argument stands.
 */
function body(command: CommandDefinition, first = ''): string {
  const values = command.options.flatMap(({ flags, value }) =>
    value === undefined ? [] : [`    ${flags.join(' | ')}) ${offering(value.offer)}; return ;;\n`],
  );
  const places = command.arguments.map(
    ({ offer, isRepeated }, at) => `    ${isRepeated ? '*' : at}) ${offering(offer)} ;;\n`,
  );
  return `  _tarsier_place ${flagsWithValues(command).join(' ')}
  $ended || case $prev in
${values.join('')}  esac
  $split && return
  if ! $ended && [[ $cur == -* ]]; then
    _tarsier_words ${command.options.flatMap(({ flags }) => flags).join(' ')}
    return
  fi
  case $place in
${places.join('')}  esac
${first}`;
}

/** Writes a script for the bash-completion package. */
export function bashCompletion(program: CommandDefinition): string {
  const names = program.commands.map(({ name }) => name);
  const functions = program.commands.map(
    (command) => `_tarsier_command_${command.name}() {\n${body(command)}}\n\n`,
  );
  return `# Completion of tarsier for bash, generated from the command's definition.

_tarsier_words() {
  mapfile -t -O "\${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$*" -- "$cur")
}

# Counts the arguments before the cursor, and notes whether -- has ended the options. It is given
# the flags that take a value.
_tarsier_place() {
  local at
  for ((at = start; at < cword; at++)); do
    if $ended || [[ \${words[at]} != -?* ]]; then
      ((++place))
    elif [[ \${words[at]} == -- ]]; then
      ended=true
    elif [[ " $* " == *" \${words[at]} "* ]]; then
      ((++at))
    fi
  done
}

${functions.join('')}_tarsier_window() {
${body(program, `  if ((cword == 1)); then _tarsier_words ${names.join(' ')}; fi\n`)}}

_tarsier() {
  local cur prev words cword split start=2 place=0 ended=false
  _init_completion -s -n : || return
  # Newer versions of bash-completion say "set" or nothing.
  if [[ $split == true || $split == set ]]; then split=true; else split=false; fi
  if ((cword > 1)) && declare -F -- "_tarsier_command_\${words[1]}" >/dev/null; then
    "_tarsier_command_\${words[1]}"
  else
    start=1
    _tarsier_window
  fi
  __ltrim_colon_completions "$cur"
}

complete -F _tarsier tarsier
`;
}
