import { z } from 'zod';
import { isNewerFormat, needsNewerMerlin } from '@/lib/common/format-version';
import { sum } from '@/lib/common/sum';
import { formatCount } from '@/lib/common/words';
import { objective, shapeOf } from './answers/common';
import { scheme } from './answers/delegations';
import { newDelegation, refinementEdit } from './delegation-schemas';
import { MAX_DELEGATION_DEPTH, MAX_DELEGATIONS, MAX_REFINED_LENGTH } from './delegations';
import { FILE_FORMAT, FILE_VERSION, MAX_FILED_REVISIONS } from './network-file';
import type { FiledDelegation, NetworkFile } from './network-file';
import { boundedList, networkName, postedTopology, revision } from './schemas';

const email = newDelegation.shape.ownerEmail.nullable();
const createdAt = z.iso
  .datetime({ offset: true, error: 'give a time such as 2025-01-31T12:00:00Z' })
  .refine((time) => !/^0|^9999/.test(time), 'give a year from 1000 to 9998');

function revisionsOf<Entry extends { revision: number }>(entry: z.ZodType<Entry>) {
  return boundedList(entry, MAX_FILED_REVISIONS, 'revisions').superRefine((entries, context) => {
    if (entries.length === 0) context.addIssue('give at least one revision');
    const at = entries.findIndex((one, index) => one.revision !== entries[0].revision + index);
    if (at < 0) return;
    const message = `revision ${entries[at - 1].revision + 1} should be here, so the file is damaged`;
    context.addIssue({ code: 'custom', path: [at, 'revision'], message });
  });
}

/** The limits that the delegations would have met if they had been made one by one. */
function checkTree(delegations: FiledDelegation[], context: z.RefinementCtx): void {
  const depths = new Map<string | null, number>([[null, 0]]);
  for (const [at, { name, parent }] of delegations.entries()) {
    const refuse = (field: string, message: string) =>
      context.addIssue({ code: 'custom', path: [at, field], message });
    const depth = depths.get(parent);
    if (depths.has(name)) return refuse('name', 'an earlier delegation has this name');
    if (depth === undefined) return refuse('parent', 'no earlier delegation has this name');
    if (depth >= MAX_DELEGATION_DEPTH)
      return refuse('parent', `delegations go at most ${MAX_DELEGATION_DEPTH} deep`);
    depths.set(name, depth + 1);
  }
  if (sum(delegations.map(({ refinement }) => refinement?.length ?? 0)) > MAX_REFINED_LENGTH) {
    const most = formatCount(MAX_REFINED_LENGTH);
    context.addIssue(`the refinements hold at most ${most} characters together`);
  }
}

const delegation = newDelegation.extend({
  parent: z.string().nullable().describe('The name of an earlier one.'),
  ownerEmail: email,
  refinement: refinementEdit.shape.text,
  scheme,
  borrows: z.boolean(),
});

export const networkFile = shapeOf<NetworkFile>('NetworkFile')(
  z.strictObject({
    format: z.literal(FILE_FORMAT),
    version: z.literal(FILE_VERSION),
    name: networkName,
    objective,
    autoRepair: z.boolean(),
    scheme,
    topologies: revisionsOf(
      z.strictObject({ revision, createdAt, topology: postedTopology as z.ZodType<object> }),
    ),
    policies: revisionsOf(z.strictObject({ revision, createdAt, author: email, text: z.string() })),
    delegations: boundedList(delegation, MAX_DELEGATIONS, 'delegations').superRefine(checkTree),
  }),
);

/** Another kind of file, or a later format, is told so and not of each field that differs. */
export const importedFile = z.preprocess((file, context) => {
  if ((file as Partial<NetworkFile> | null)?.format !== FILE_FORMAT) {
    context.addIssue(`This is not an exported network, which has "format": "${FILE_FORMAT}".`);
  } else if (isNewerFormat(file, FILE_VERSION)) {
    context.addIssue(`${needsNewerMerlin('This file', file.version)} than this server has.`);
  }
  return file;
}, networkFile);

export const importQuery = z.strictObject({
  name: networkName.optional().describe("In place of the file's."),
});
