import { notFound } from '@/lib/api/failure';
import { type NamedFile, nodeFilesOf } from '@/lib/pipeline/output-files';
import { getPackedOutput, getPlan } from './compilations';
import { unpack } from './documents';

/** Configs never change, and are asked for at every click on the map. */
let lastRead: { id: string; filesOf: Promise<(index: number) => NamedFile[]> } | undefined;

export async function getNodeFiles(
  networkId: string,
  id: string,
  node: string,
): Promise<NamedFile[]> {
  const { topology } = await getPlan(networkId, id);
  const index = topology.nodes.findIndex(({ name }) => name === node);
  if (index < 0) throw notFound('node');
  if (lastRead?.id !== id) {
    // The two ends of a link are asked for at once, and share one reading.
    const filesOf = getPackedOutput(id).then(({ configs }) =>
      nodeFilesOf(topology, unpack(configs)),
    );
    lastRead = { id, filesOf };
    filesOf.catch(() => (lastRead = undefined));
  }
  return (await lastRead.filesOf)(index);
}
