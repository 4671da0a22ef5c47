/* global process */
// Loaded into a measured command, which is gone before anyone else could ask for its memory.
// Not `maxRSS`: that starts from the size of the process that spawned this one.
process.on('exit', () => {
  const fs = process.getBuiltinModule('node:fs');
  const status = '/proc/self/status';
  if (fs.existsSync(status)) fs.writeSync(2, fs.readFileSync(status));
});
