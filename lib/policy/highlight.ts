import { parseRateUnit } from '@/lib/common/rates';
import { tokensBetween, type Token } from './lexer';
import type { Span } from './syntax';
import { fieldNamed, KEYWORDS } from './vocabulary';

export type Role =
  'keyword' | 'field' | 'value' | 'rate' | 'string' | 'comment' | 'operator' | 'label' | 'name';

export interface Highlight extends Span {
  role: Role;
}

/** The role of the token at `index`, and how many tokens share it. */
function roleAt(tokens: Token[], index: number): [Role, number] {
  const [token, second, third] = tokens.slice(index, index + 3) as [Token, Token?, Token?];
  switch (token.kind) {
    case 'comment':
    case 'string':
      return [token.kind, 1];
    case 'unclosed':
      return [token.text.startsWith('(') ? 'comment' : 'string', 1];
    case 'number':
      return second?.kind === 'word' && parseRateUnit(second.text) ? ['rate', 2] : ['value', 1];
    case 'mac':
    case 'ip':
    case 'ipv6':
      return ['value', 1];
    case 'word':
      if (second?.kind === ':=' || second?.kind === ':') return ['label', 1];
      if (
        second?.kind === '.' &&
        third?.kind === 'word' &&
        fieldNamed(`${token.text}.${third.text}`)
      ) {
        return ['field', 3];
      }
      if (fieldNamed(token.text) || token.text.toLowerCase() === 'payload') return ['field', 1];
      if (KEYWORDS.has(token.text.toLowerCase())) return ['keyword', 1];
      return [['=', '!='].includes(tokens[index - 1]?.kind) ? 'value' : 'name', 1];
    default:
      return ['operator', 1];
  }
}

/**
 * Colours a policy, or some whole lines of it, from the compiler's own tokens. The spans are in order
 * and do not overlap.
 */
export function highlight(text: string, from = 0, to = text.length): Highlight[] {
  const tokens = tokensBetween(text, from, to);
  const highlights: Highlight[] = [];
  for (let index = 0; index < tokens.length;) {
    const [role, count] = roleAt(tokens, index);
    highlights.push({ from: tokens[index].from, to: tokens[index + count - 1].to, role });
    index += count;
  }
  return highlights;
}
