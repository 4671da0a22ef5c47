/* global process */
// Loaded into a measured command, which is gone before anyone else could ask for its memory.
process.on('exit', () => process.stderr.write(`peak ${process.resourceUsage().maxRSS}`));
