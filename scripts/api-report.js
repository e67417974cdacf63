// Compares the built package's types with the reports in api/, or rewrites those with --write.
import { mkdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const write = process.argv.includes('--write');
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.entries(exports).filter(([, target]) => target.import);
const typesOf = (target) => resolve(target.import.types ?? target.import.replace(/\.js$/, '.d.ts'));
const silent = { default: { logLevel: 'none' } };

mkdirSync('api', { recursive: true });
for (const [path, target] of entryPoints) {
  const name = path === '.' ? 'core' : path.slice(2);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: typesOf(target),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: 'es2022',
            module: 'nodenext',
            strict: true,
            skipLibCheck: true,
            types: ['node'],
          },
          files: [typesOf(target)],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve('api'),
        reportTempFolder: resolve('build/api'),
        // Types that signatures use without exporting them are part of the promise too.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    localBuild: write,
    messageCallback: (message) => (message.handled = message.logLevel !== 'error'),
  });
  if (errorCount > 0 || (apiReportChanged && !write)) {
    console.error(
      `The API of ${name} differs from api/${name}.api.md. If that is meant, run: npm run api -- --write`,
    );
    process.exitCode = 1;
  }
}
