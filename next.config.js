/** @type {import('next').NextConfig} */
export default {
  distDir: process.env.MERLIN_NEXT_DIR || '.next',
  outputFileTracingRoot: import.meta.dirname,
  // Turbopack reaches a package that it has not bundled by a symlink, which `npm pack` would drop.
  transpilePackages: ['@prisma/client', 'pg', 'pino'],
  turbopack: { resolveAlias: { 'thread-stream': './scripts/no-log-transports.cjs' } },
  experimental: {
    // Each route is loaded when it is first asked for, and the server is ready sooner.
    preloadEntriesOnStart: false,
    // Next.js would copy prerendered routes to a cache in the package, which may be read-only.
    isrFlushToDisk: false,
    turbopackSourceMaps: false,
    // CI builds once, so it has no use for 100 MB of cache.
    turbopackFileSystemCacheForBuild: !process.env.CI,
  },
  // On loopback it only costs time, and anywhere else there is a proxy to do it.
  compress: false,
  poweredByHeader: false,
  agentRules: false,
  images: { unoptimized: true },
  allowedDevOrigins: ['127.0.0.1'],
  // `npm test` checks the types. Next.js rewrites any tsconfig that does not extend another.
  typescript: { ignoreBuildErrors: true, tsconfigPath: 'tsconfig.next.json' },
};
