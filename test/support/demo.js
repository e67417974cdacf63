import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const main = fileURLToPath(new URL('../../build/demo-app/main.js', import.meta.url));

/** Starts the built demo on free ports. It rejects with the demo's output if that ends first. */
export function startDemo({ flags = [], env = {} } = {}) {
  const child = spawn(process.execPath, [...flags, main], {
    env: { ...process.env, EXPRESS_PORT: '0', NEST_PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const demo = { child, output: '', stop: () => child.kill() };
  return new Promise((resolve, reject) => {
    const read = (chunk) => {
      demo.output = (demo.output + chunk).slice(-100_000);
      const [, express, nest] =
        /Express +(\S+).*\nNest +(\S+)[^]*front-desk\n/.exec(demo.output) ?? [];
      if (express !== undefined && demo.express === undefined)
        resolve(Object.assign(demo, { express, nest }));
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', (code) => reject(new Error(`The demo ended with ${code}:\n${demo.output}`)));
  });
}
