import type { Command } from './use-commands';

export const MAX_MATCHES = 50;
/** Before anything is typed, a long group would push the others out of sight. */
const MAX_UNASKED_IN_GROUP = 6;

/** Lower is better. Undefined unless each word is in the title or the group. */
function rank({ title, group }: Command, words: string[]): number | undefined {
  const [ownText, groupText] = [title.toLowerCase(), group.toLowerCase()];
  const ownWords = ownText.split(/[^\p{L}\p{N}]+/u);
  let sum = 0;
  for (const word of words) {
    if (ownWords.includes(word)) continue;
    else if (ownWords.some((own) => own.startsWith(word))) sum += 1;
    else if (ownText.includes(word) || ownWords.join('').startsWith(word)) sum += 2;
    else if (groupText.includes(word)) sum += 3;
    else return undefined;
  }
  return sum + title.length / 1000;
}

/** The commands that fit what was typed, by group. The first of the first group fits best. */
export function matchCommands(commands: Command[], typed: string): Map<string, Command[]> {
  const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
  const found =
    words.length === 0
      ? commands
      : commands
          .map((command) => ({ command, score: rank(command, words) }))
          .filter(({ score }) => score !== undefined)
          .sort((p, q) => p.score! - q.score!)
          .slice(0, MAX_MATCHES)
          .map(({ command }) => command);
  const groups = new Map<string, Command[]>();
  for (const command of found) {
    const group = groups.get(command.group) ?? [];
    if (words.length > 0 || group.length < MAX_UNASKED_IN_GROUP) group.push(command);
    groups.set(command.group, group);
  }
  return groups;
}
