// The tarball holds other people's packages in its bundles, so it must carry their licences.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, readJson, ROOT } from './support.js';

const SOURCES = ['app', 'cli', 'components', 'lib', 'library', 'worker'];
const IMPORT = /(?:from|import) ?\(?['"]((?:@[\w-]+\/)?[\w.-]+)/g;

/** What the sources import and npm does not install for a user, with all that those depend on. */
function bundledPackages() {
  const { packages } = readJson(join(ROOT, 'package-lock.json'));
  const imported = SOURCES.flatMap(filesUnder).flatMap((path) =>
    [...readFileSync(join(ROOT, path), 'utf8').matchAll(IMPORT)].map(([, name]) => name),
  );
  const own = imported.filter((name) => Object.hasOwn(packages[''].devDependencies, name));
  const folders = new Set(own.map((name) => `node_modules/${name}`));
  for (const folder of folders) {
    for (const name of Object.keys(packages[folder].dependencies ?? {})) {
      const above = folder.split(/(?=node_modules\/)/);
      const places = [`${folder}/`, ...above.map((_, up) => above.slice(0, -1 - up).join(''))];
      folders.add(places.map((at) => `${at}node_modules/${name}`).find((one) => packages[one]));
    }
  }
  return [...folders].sort();
}

export function notices() {
  const entries = bundledPackages().map((folder) => {
    const { name, version, license = 'see below' } = readJson(join(ROOT, folder, 'package.json'));
    const texts = readdirSync(join(ROOT, folder))
      .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
      .map((file) => readFileSync(join(ROOT, folder, file), 'utf8').trim());
    return [`== ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return `Merlin's bundles may hold code from these packages.\n\n${entries.join('\n\n')}\n`;
}
