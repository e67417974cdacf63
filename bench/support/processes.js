import { fork } from 'node:child_process';

/** Starts a script that talks over IPC. `ask` sends a message, if given, and waits for the next. */
export function start(script, args = [], options = {}) {
  const child = fork(script, args, options);
  const ask = (message) =>
    new Promise((resolve, reject) => {
      const fail = (code) => reject(new Error(`${args.join(' ')} ended with ${code}.`));
      child.once('exit', fail);
      child.once('message', (reply) => {
        child.off('exit', fail);
        resolve(reply);
      });
      if (message !== undefined) child.send(message);
    });
  return { ask, stop: () => child.kill() };
}
