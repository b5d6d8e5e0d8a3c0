/** @type {import('next').NextConfig} */
export default {
  distDir: process.env.MERLIN_NEXT_DIR || '.next',
  outputFileTracingRoot: import.meta.dirname,
  // Each route is loaded when it is first asked for, and the server is ready sooner.
  experimental: { preloadEntriesOnStart: false },
  // CI builds once, so it has no use for 200 MB of cache.
  ...(process.env.CI && { webpack: (config) => ({ ...config, cache: false }) }),
  poweredByHeader: false,
  agentRules: false,
  images: { unoptimized: true },
  allowedDevOrigins: ['127.0.0.1'],
  // `npm test` checks the types. Next.js rewrites any tsconfig that does not extend another.
  typescript: { ignoreBuildErrors: true, tsconfigPath: 'tsconfig.next.json' },
};
