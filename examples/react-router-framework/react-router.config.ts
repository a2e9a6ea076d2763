import type { Config } from '@react-router/dev/config';
import reactRouter from 'react-router/package.json' with { type: 'json' };

const isSpa = !!process.env.SPA;

export default {
  ssr: !isSpa,
  appDirectory: isSpa ? 'spa' : 'app',
  // React Router 7 runs middleware only with this flag, and 8 refuses the flag.
  ...(reactRouter.version.startsWith('7.') && { future: { v8_middleware: true } as object }),
} satisfies Config;
