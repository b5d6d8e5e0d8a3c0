import type { ConfigFile } from '@/lib/api/inspection';

interface Kind {
  title: string;
  /** The command that loads a file of this name. */
  load: (name: string) => string;
}

const KINDS: Record<string, Kind> = {
  flows: {
    title: 'OpenFlow rules',
    load: (name) => `ovs-ofctl -O OpenFlow13 add-flows BRIDGE ${name}`,
  },
  meters: {
    title: 'OpenFlow meters',
    load: (name) => `xargs -d '\\n' -n 1 ovs-ofctl -O OpenFlow13 add-meter BRIDGE < ${name}`,
  },
  'queues.sh': { title: 'Queues', load: (name) => `sh ${name} BRIDGE` },
  'host.sh': { title: 'tc and routes', load: (name) => `sh ${name} INTERFACE` },
  nft: { title: 'nftables', load: (name) => `nft -f ${name}` },
  iptables: { title: 'iptables', load: (name) => `iptables-restore --noflush ${name}` },
  'payload.rules': { title: 'Payload rules', load: (name) => `iptables-restore --noflush ${name}` },
  'function.sh': { title: 'Linux set-up', load: (name) => `sh ${name} BRIDGE` },
  click: { title: 'Click', load: (name) => `click ${name}` },
};

/** The file of a back end that is not listed here goes by its extension. */
export function titleOf(file: ConfigFile): string {
  const title = KINDS[file.extension]?.title ?? file.extension;
  return file.function === undefined ? title : `${file.function}: ${title}`;
}

/** A function's rules belong in its namespace, where its set-up script puts them. */
export function commandOf({ name, extension, function: about }: ConfigFile): string | undefined {
  const isLoadedByScript = about !== undefined && ['nft', 'payload.rules'].includes(extension);
  if (!isLoadedByScript) return KINDS[extension]?.load(name);
  return KINDS['function.sh'].load(`${name.slice(0, -extension.length)}function.sh`);
}
