import { z } from 'zod';
import { openApiDocument, type Resources } from '@/lib/api/openapi';
import { METHODS, type Method } from '@/lib/api/operation';
import { allowStrangers, resource, type Route } from '@/lib/api/resource';

interface Modules {
  (file: string): Promise<Record<Method, Route>>;
  keys(): string[];
}
type Bundler = { context(folder: string, deep: boolean, files: RegExp): Modules };

/** The bundler lists the route files, so none can be left out. Turbopack and webpack both have this. */
async function findResources(): Promise<Resources> {
  const modules = (require as unknown as Bundler).context('..', true, /^\.\/.*\/route\.ts$/);
  const resources: Resources = {};
  for (const file of modules.keys()) {
    const routes = await modules(file);
    const endpoints = METHODS.map((method) => [method, routes[method].endpoint]);
    resources[file.slice('./'.length, -'/route.ts'.length)] = Object.fromEntries(endpoints);
  }
  return resources;
}

let document: Promise<Record<string, unknown>> | undefined;

export const { GET, POST, PUT, PATCH, DELETE } = resource({
  GET: allowStrangers(
    { id: 'getOpenApi', summary: 'Get this document', answers: { 200: z.looseObject({}) } },
    () => (document ??= findResources().then(openApiDocument)),
  ),
});
