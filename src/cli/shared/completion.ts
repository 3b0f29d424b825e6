// Shell completion, written out from the commander tree so that it starts no process at each Tab.
import type { Command, Option } from 'commander';

export type Shell = 'bash' | 'zsh';

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;
const flagsOf = (option: Option) => [option.short, option.long].filter((flag) => flag !== undefined);
const optionsOf = (command: Command) => command.createHelp().visibleOptions(command);
const takesPath = (option: Option) => /[<[](file|dir|rc|list|path|folder)/i.test(option.flags);

/** Each command with the words that lead to it. */
function* everyCommand(command: Command, path = command.name()): Generator<[string, Command]> {
  yield [path, command];
  for (const child of command.commands) yield* everyCommand(child, `${path} ${child.name()}`);
}

function bashScript(programs: Command[]): string {
  const commands = programs.flatMap((program) => [...everyCommand(program)]);
  const values = commands.flatMap(([path, command]) =>
    optionsOf(command)
      .filter((option) => option.required)
      .map((option) => {
        const choices = option.argChoices?.join(' ');
        const action = choices ? `words=${quoted(choices)}` : takesPath(option) ? 'return' : 'words=';
        return `    ${flagsOf(option)
          .map((flag) => quoted(`${path} ${flag}`))
          .join('|')}) ${action} ;;`;
      }),
  );
  const words = commands.map(([path, command]) => {
    const operands = [
      ...command.commands.map((child) => child.name()),
      ...(command.registeredArguments[0]?.argChoices ?? []),
    ];
    const flags = optionsOf(command).flatMap(flagsOf);
    return `    ${quoted(path)}) flags=${quoted(flags.join(' '))} words=${quoted(operands.join(' '))} ;;`;
  });
  const children = commands.flatMap(([path]) => (path.includes(' ') ? quoted(path) : []));
  return `_legwork() {
  local path=\${1##*/} current=$2 previous=$3 word flags words
  # bash splits --flag=value at the sign.
  [[ $current == = ]] && current=
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD-2]}
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$path $word" in ${children.join('|')}) path="$path $word" ;; esac
  done
  case $path in
${words.join('\n')}
  esac
  [[ $current == -* ]] && words=$flags
  COMPREPLY=()
  # With no reply, bash completes file names.
  case "$path $previous" in
${values.join('\n')}
    *) [[ $words && $current != */* ]] || return 0 ;;
  esac
  compopt +o default 2>/dev/null
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _legwork ${programs.map((program) => program.name()).join(' ')}
`;
}

const zshName = (path: string) => `_legwork_${path.replace(/\W/g, '_')}`;
const zshText = (text: string) => (text.split('\n')[0] ?? '').replace(/[\\[\]:$`]/g, '\\$&');

function zshOption(option: Option): string[] {
  const action = option.argChoices ? `(${option.argChoices.join(' ')})` : takesPath(option) ? '_files' : ' ';
  const value = option.required ? `:${option.name()}:${action}` : '';
  return flagsOf(option).map((flag) => {
    const joiner = !option.required ? '' : flag.startsWith('--') ? '=' : '+';
    return `*${flag}${joiner}[${zshText(option.description)}]${value}`;
  });
}

function zshFunction([path, command]: [string, Command]): string {
  const choices = command.registeredArguments[0]?.argChoices;
  const operands =
    command.commands.length > 0
      ? ['1: :->command', '*:: :->rest']
      : [choices ? `1:argument:(${choices.join(' ')})` : '*:argument:_files'];
  const specs = [...optionsOf(command).flatMap(zshOption), ...operands].map(quoted).join(' \\\n    ');
  const described = command.commands.map((child) => quoted(`${child.name()}:${child.description().split('\n')[0]}`));
  const dispatch = `
  case $state in
    command) local -a names=(${described.join(' ')}); _describe command names ;;
    rest) local next=${zshName(path)}_\${words[1]//-/_}; (( $+functions[$next] )) && $next ;;
  esac`;
  return `${zshName(path)}() {
  local context state state_descr line; local -A opt_args
  _arguments -s -S ${specs}${described.length > 0 ? dispatch : ''}
}
`;
}

function zshScript(programs: Command[]): string {
  const names = programs.map((program) => program.name()).join(' ');
  const functions = programs.flatMap((program) => [...everyCommand(program)]).map(zshFunction);
  return `#compdef ${names}
${functions.join('')}_legwork() { _legwork_$service }
# As a file in $fpath this is the body of _legwork, and must complete; when sourced, it must register.
if [[ $funcstack[1] == _legwork ]]; then _legwork; else compdef _legwork ${names}; fi
`;
}

/** The script that teaches a shell these programs. */
export function completionScript(shell: Shell, programs: Command[]): string {
  return shell === 'bash' ? bashScript(programs) : zshScript(programs);
}
