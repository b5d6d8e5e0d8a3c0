import { Refusal, quote, type Findings } from '../findings';

const VARIABLE = /\$\$|\$\{(\w+)(?::?([-=+])([^${}]*))?\}/g;

/**
 * Expands variables as containerlab would if none were set: the environment is never read, so a
 * file gives one network everywhere. Lines keep their numbers.
 */
export function expandVariables(text: string, findings: Findings): string {
  const expandLine = (line: string, index: number): string => {
    if (/^\s*#/.test(line)) return line;
    const at = (offset: number) => ({ line: index + 1, column: offset + 1 });
    if (line.includes('{{')) {
      throw new Refusal(
        'this is a Go template, and Merlin never runs one\nimport the YAML that it renders to',
        at(line.indexOf('{{')),
      );
    }
    return line.replace(VARIABLE, (_all, name, operator, fallback, offset) => {
      if (name === undefined) return '$';
      if (operator === undefined) {
        findings.assume('variables with no default were left as they are', quote(name), at(offset));
        return `$${name}`;
      }
      const value = operator === '+' ? '' : fallback;
      const example = `${quote(name)} as ${quote(value)}`;
      findings.assume('variables were given their defaults', example, at(offset));
      return value;
    });
  };
  return text.split('\n').map(expandLine).join('\n');
}
