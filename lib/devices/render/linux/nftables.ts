import { joinLines } from '../back-end';

export function block(head: string, lines: readonly string[]): string {
  let text = `  ${head} {\n`;
  for (const line of lines) text += `    ${line}\n`;
  return `${text}  }`;
}

/** For `nft -f`. Adds to what the table has. */
export function extendTable(table: string, blocks: readonly string[]): string {
  return joinLines([`table ${table} {`, ...blocks, '}']);
}

/** For `nft -f`. Replaces every rule in one transaction. The hooks stay, and the counters count on. */
export function replaceTable(table: string, blocks: readonly string[]): string {
  return `add table ${table}\nflush table ${table}\n${extendTable(table, blocks)}`;
}
