import { Composer, Lexer, Parser, isAlias, isMap, isSeq, type CST, type ParsedNode } from 'yaml';
import type { Position } from '@/lib/common/diagnostic';
import { Refusal, quote } from '../findings';
import { MAX_FILE_BYTES, MAX_NESTING } from '../limits';
import { positionFinder } from './positions';

/** Scalars stay text, so `no` and `02:00:00:00:00:01` are what they look like. Null has no field. */
export interface YamlValue {
  at: Position;
  text?: string;
  items?: YamlValue[];
  entries?: Map<string, YamlValue>;
  /** About how long it would be with its aliases written out. */
  length: number;
}

/** What a value counts for, beside its text. */
const VALUE_LENGTH = 8;

type Locate = (offset: number) => Position;

/** The depth is watched token by token, since the composer recurses. */
function* tokensOf(text: string, locate: Locate): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      // The composer would go on, and make an Error for each further one.
      if (token.type === 'error') return;
    }
    // The stack also holds the document and a scalar.
    if (parser.stack.length > MAX_NESTING + 2) {
      throw new Refusal(`values are nested more than ${MAX_NESTING} deep`, locate(parser.offset));
    }
  }
  yield* parser.end();
}

/** An alias shares its anchor's value, and only one that is complete, so there are no cycles. */
class Resolver {
  private readonly anchors = new Map<string, YamlValue>();
  private aliasedLength = 0;

  constructor(private readonly locate: Locate) {}

  valueOf(node: ParsedNode | null, outer: Position): YamlValue {
    const at = node ? this.locate(node.range[0]) : outer;
    if (isAlias(node)) return this.follow(node.source, at);
    const value: YamlValue = { at, length: VALUE_LENGTH };
    if (isMap<ParsedNode, ParsedNode | null>(node)) {
      const merged: YamlValue[] = [];
      value.entries = new Map();
      for (const pair of node.items) {
        const key = this.valueOf(pair.key, at);
        const entry = { ...this.valueOf(pair.value, at), at: key.at };
        const name = key.text ?? '';
        value.length += key.length + entry.length;
        if (name === '<<') merged.push(entry);
        else if (!value.entries.has(name)) value.entries.set(name, entry);
        else throw new Refusal(`${quote(name)} is given twice; keep one`, key.at);
      }
      for (const { entries = [] } of merged.flatMap((entry) => entry.items ?? [entry])) {
        for (const [name, entry] of entries) {
          if (!value.entries.has(name)) value.entries.set(name, entry);
        }
      }
    } else if (isSeq<ParsedNode>(node)) {
      value.items = node.items.map((item) => this.valueOf(item, at));
      for (const { length } of value.items) value.length += length;
    } else if (node && (node.type !== 'PLAIN' || !/^(~|null|)$/i.test(node.source))) {
      value.text = node.source;
      value.length += node.source.length;
    }
    if (node?.anchor) this.anchors.set(node.anchor, value);
    return value;
  }

  private follow(anchor: string, at: Position): YamlValue {
    const value = this.anchors.get(anchor);
    if (!value) throw new Refusal(`the alias ${quote(anchor)} has no anchor before it`, at);
    this.aliasedLength += value.length;
    if (this.aliasedLength <= MAX_FILE_BYTES) return value;
    throw new Refusal(`the aliases stand for more than ${MAX_FILE_BYTES / 1e6} MB of text`, at);
  }
}

/** Tags are ignored, so nothing in a file makes an object or runs. */
export function readYaml(text: string): YamlValue {
  const locate = positionFinder(text);
  // The library's own search for repeated keys takes quadratic time.
  const options = { schema: 'failsafe', resolveKnownTags: false, uniqueKeys: false };
  const [document, extra] = new Composer(options).compose(tokensOf(text, locate), true);
  const [error] = document.errors;
  if (error) {
    throw new Refusal(
      `this is not valid YAML: ${error.message.slice(0, 200)}`,
      locate(error.pos[0]),
    );
  }
  if (extra?.contents && extra.contents.range[0] < extra.contents.range[1]) {
    throw new Refusal('this file holds a second YAML document; keep one', locate(extra.range[0]));
  }
  return new Resolver(locate).valueOf(document.contents, locate(0));
}
