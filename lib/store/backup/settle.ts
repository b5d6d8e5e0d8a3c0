// The world has gone on since a backup was taken. This makes its rows true of the present.
import type pg from 'pg';
import type { NodeFault } from '@/lib/deploy/rollout';
import { pack, type Packed, unpack } from '../documents';

const FORGET = `
  -- One that was ended or used since the backup must not come back.
  DELETE FROM "Session";
  DELETE FROM "AccountLink";

  -- The processes of that time are gone, with their connections and the requests that waited.
  DELETE FROM "Process";
  DELETE FROM "Proposal";
  DELETE FROM "RateWindow";
  DELETE FROM socket_io_attachments;
  UPDATE "Agent" SET "gatewayId" = NULL, "connectionId" = NULL;

  -- A worker queues these again. Left running, they would be taken for jobs that killed a worker.
  UPDATE "Compilation" SET state = 'queued', progress = NULL WHERE state = 'running';
  UPDATE "Study" SET state = 'queued' WHERE state = 'running'`;

/**
 * Agents refuse an epoch below one that they have seen, and nothing here says how far that has
 * risen, perhaps under an earlier restore of this same backup. The clock outruns it, since a network
 * changes its owner less than once a second. Seconds since 2020 fit the column until 2088.
 */
const OUTRUN_EPOCHS = `
  INSERT INTO "DeviceStatus" AS old ("networkId", epoch)
  SELECT DISTINCT "networkId", greatest(0, extract(epoch FROM now() - '2020-01-01Z'))::int
  FROM "Agent"
  ON CONFLICT ("networkId") DO UPDATE SET epoch = greatest(old.epoch, excluded.epoch)`;

const RESTORED = 'The database was restored, and it may hold a later version.';

/** Gives the names of the networks whose live devices will be set again. */
export async function settle(client: pg.Client, takenAt: string): Promise<string[]> {
  await client.query(FORGET);
  await client.query(OUTRUN_EPOCHS);
  await client.query(
    `INSERT INTO "AuditEntry" ("networkId", actor, action, text)
     SELECT id, 'restore', 'database.restored', $1 FROM "Network"`,
    [`Restored from a backup of ${takenAt}.`],
  );
  return distrustDevices(client);
}

/** An update sends only what differs from the live version, so each node must first hold that. */
async function distrustDevices(client: pg.Client): Promise<string[]> {
  const { rows } = await client.query<{
    id: string;
    name: string;
    behind: Packed | null;
    served: Packed[];
  }>(
    `SELECT n.id, n.name, s.behind, ARRAY(
       SELECT nodes FROM "Agent"
       WHERE "networkId" = n.id AND "credentialHash" IS NOT NULL AND "revokedAt" IS NULL) AS served
     FROM "Network" n JOIN "DeviceStatus" s ON s."networkId" = n.id
     WHERE n.id IN (SELECT "networkId" FROM "Deployment" WHERE state = 'live' AND target = 'live')
     ORDER BY n.name`,
  );
  for (const { id, behind, served } of rows) {
    const known = behind ? unpack<NodeFault[]>(behind) : [];
    const nodes = new Set(served.flatMap((packed) => unpack<string[]>(packed)));
    for (const { node } of known) nodes.delete(node);
    if (nodes.size === 0) continue;
    const all = [...known, ...Array.from(nodes, (node) => ({ node, message: RESTORED }))];
    const sql = 'UPDATE "DeviceStatus" SET behind = $2 WHERE "networkId" = $1';
    await client.query(sql, [id, pack(all)]);
  }
  return rows.map(({ name }) => name);
}
