// The schemas in this folder describe answers. The compiler holds them to the types, and the tests
// hold real answers to the document that is made of them.
import { z } from 'zod';
import type { Diagnostic } from '@/lib/common/diagnostic';
import { OBJECTIVES } from '@/lib/compiler/options';
import type { ApiError } from '../types';

/** With no field optional, since a schema that lacks an optional field would otherwise pass. */
type Whole<T> = T extends object ? { [K in keyof T]-?: Whole<T[K]> } : T;
type Same<A, B> = [A, Whole<A>, B, Whole<B>] extends [B, Whole<B>, A, Whole<A>] ? true : false;

/** Names a schema in the document. It compiles only if the schema describes exactly T. */
export function shapeOf<T>(id: string) {
  return <S extends z.ZodType>(
    schema: S & (Same<z.output<S>, T> extends true ? unknown : { differsFrom: T }),
  ): S => schema.meta({ ...schema.meta(), id });
}

/** An object whose insides are not promised. */
export function unstable<T extends object>(description: string): z.ZodType<T> {
  return z.looseObject({}).meta({ description, 'x-unstable': true }) as z.ZodType as z.ZodType<T>;
}

export const id = z.uuid();
export const time = z.iso.datetime();
export const instant = z.number().describe('Milliseconds since the epoch.');
export const text = z.string();
export const texts = z.array(text);
export const count = z.int();
export const bps = z.number();
export const linkIndexes = z.array(count).describe("Indexes into the topology's links.");
export const objective = z.enum(OBJECTIVES).meta({ id: 'Objective' });
export const target = z.enum(['simulator', 'lab', 'live']).meta({ id: 'Target' });
export const revisions = { topologyRevision: count, policyRevision: count };

/** The field that makes a list a page. */
export const next = text.nullable().describe('The `cursor` of the next page. Null on the last.');

export const diagnostic = shapeOf<Diagnostic>('Diagnostic')(
  z.object({
    severity: z.enum(['error', 'warning', 'notice']),
    message: text,
    line: count.optional(),
    column: count.optional(),
    endLine: count.optional(),
    endColumn: count.optional(),
  }),
);
export const diagnostics = z.array(diagnostic);

export const apiError = shapeOf<ApiError>('Error')(
  z.object({ error: z.object({ code: text, message: text, diagnostics: diagnostics.optional() }) }),
);

/** The work's result comes in the network. */
export const underWay = z.object({});
