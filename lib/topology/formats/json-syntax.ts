import { printParseErrorCode, visit } from 'jsonc-parser';
import { z } from 'zod';
import type { Position } from '@/lib/common/diagnostic';
import { Refusal, quote } from '../findings';
import { MAX_NESTING } from '../limits';

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidSymbol: 'unexpected text; names and strings need double quotes',
  InvalidCommentToken: 'JSON has no comments',
  PropertyNameExpected:
    'expected a field name in double quotes, with no comma after the last field',
  ValueExpected: 'expected a value, with no comma after the last one',
  CommaExpected: 'expected a comma before this',
  ColonExpected: 'expected a colon before this',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'there is more text after the end',
  UnexpectedEndOfString: 'a string has no closing quote',
};

/** Checks the syntax, which JSON.parse cannot place, and finds where `nodes[0]` and its kin start. */
export function locateEntries(text: string): Map<string, Position> {
  const places = new Map<string, Position>();
  const open: Set<string>[] = [];
  const position = (line: number, column: number) => ({ line: line + 1, column: column + 1 });
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (open.push(new Set()) <= MAX_NESTING) return;
    throw new Refusal(`values are nested more than ${MAX_NESTING} deep`, position(line, column));
  };
  visit(
    text,
    {
      onArrayBegin: enter,
      onObjectBegin(offset, length, line, column, path) {
        if (open.length <= 2) places.set(z.core.toDotPath(path()), position(line, column));
        enter(offset, length, line, column);
      },
      onArrayEnd: () => open.pop(),
      onObjectEnd: () => open.pop(),
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = open[open.length - 1];
        if (keys.has(key)) {
          throw new Refusal(`${quote(key)} is given twice; keep one`, position(line, column));
        }
        keys.add(key);
      },
      onError(code, _offset, _length, line, column) {
        const fault = SYNTAX_FAULTS[printParseErrorCode(code)] ?? 'a malformed string or number';
        throw new Refusal(`this is not valid JSON: ${fault}`, position(line, column));
      },
    },
    { disallowComments: true },
  );
  return places;
}
