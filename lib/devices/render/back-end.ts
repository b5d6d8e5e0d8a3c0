import type { BridgeConfig, FunctionConfig, HostConfig } from '../config';

/** All that the configs ask of one node. */
export interface NodeConfigs {
  bridge?: BridgeConfig;
  host?: HostConfig;
  functions: FunctionConfig[];
}

/** Written as `NODE.EXTENSION`, or as `NODE@FUNCTION.EXTENSION` if it is about one function. */
export interface NodeFile {
  extension: string;
  about?: FunctionConfig;
  text: string;
}

/** Renders a node's configs for one family of tools. A node that has no use for them gets no files. */
export type BackEnd = (node: NodeConfigs) => NodeFile[];

/** Each line ends in a newline. */
export function joinLines(lines: readonly string[]): string {
  return lines.length === 0 ? '' : `${lines.join('\n')}\n`;
}
