import type { NextConfig } from 'next';

const config: NextConfig = {
  // This app sits inside another package, which Next would otherwise take for its root.
  turbopack: { root: import.meta.dirname },
  // So that Next writes no extra files here, and does not look for a newer version of itself.
  agentRules: false,
  experimental: { agentUpgrade: false },
  redirects: async () => [{ source: '/', destination: '/orders', permanent: false }],
};

export default config;
