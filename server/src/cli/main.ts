import { runCommandLine } from './commandLine';

void runCommandLine(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
