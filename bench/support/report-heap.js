// Preloaded into a server, to answer each IPC message with the size of its live heap.
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
});
