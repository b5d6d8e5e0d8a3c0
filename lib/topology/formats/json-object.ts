import type { Position } from '@/lib/common/diagnostic';
import type { Located } from '../draft';
import { Refusal, quote } from '../findings';
import { skipComments } from './comments';

export type JsonObject = Record<string, unknown>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * For telling one JSON format from another. `hint` spares most files a parse. Malformed JSON gives
 * undefined, and so goes to the reader of Merlin JSON, which places the fault.
 */
export function peekAtJson(text: string, hint: RegExp): JsonObject | undefined {
  if (!skipComments(text).startsWith('{') || !hint.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A string, number or boolean, as text. */
export function scalarText(value: unknown): string | undefined {
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

export interface Item extends Located {
  fields: JsonObject;
}

/** The objects in one of the file's lists, which may be absent. */
export function itemsOf(file: JsonObject, key: string, places: Map<string, Position>): Item[] {
  const list = file[key] ?? [];
  if (!Array.isArray(list)) throw new Refusal(`${quote(key)} must be a list`);
  return list.map((fields, index) => {
    if (!isJsonObject(fields)) throw new Refusal(`${key}[${index}] must be an object in braces`);
    return { fields, at: places.get(`${key}[${index}]`) };
  });
}
