import { z } from 'zod';
import type { DraftNode } from './draft';
import { quote, type Findings } from './findings';

const schema = z.strictObject({
  name: z.string().optional(),
  label: z.string().optional(),
  functions: z.array(z.string()).optional(),
});

/** An export puts the text that plain attributes would change in one attribute, as JSON. */
export function applyExactText(node: DraftNode, json: string, findings: Findings): void {
  try {
    Object.assign(node, schema.parse(JSON.parse(json)));
  } catch {
    findings.error(
      `node ${quote(node.name)}: its "exact" attribute is not JSON with a name, label or functions\nmend it or remove it`,
      node.at,
    );
  }
}
