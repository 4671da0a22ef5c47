// `lock-held`: the run ends with a controller locked, so that no other master can use it.
import { hexWord } from '../../hardware/notation';
import { CONFIG, lockOwner, Offset } from '../../hardware/registers';
import { withField, ZERO } from '../../hardware/word';
import { insertAtEnd } from '../explain/fixes';
import { describeMaster } from '../explain/sharing';
import type { Host } from '../host';
import type { Observer } from '../observer';
import { lastWrite, relatedTo } from './lastWrites';

export function lockHeld(host: Host): Observer {
  return {
    finishing() {
      if (!host.system.target.shared) return;
      for (const engine of host.system.controllers.keys()) checkLock(host, engine);
    },
  };
}

function checkLock(host: Host, engine: number): void {
  const owner = lockOwner(host.system.controller(engine).peek(Offset.config));
  const by = lastWrite(host, engine, Offset.config);
  // With no write, the lock was taken before the run, as a log can show.
  if (owner === undefined || !by) return;
  const isOwner = owner === host.state.system.master;
  const release = isOwner ? '0' : hexWord(withField(ZERO, CONFIG.owner, owner));
  const isProgram = host.audience === 'program';
  const cure = isProgram
    ? `Release it: \`write config, ${release}\`.`
    : `Release it on every path, errors included: write ${release} to \`config\`.`;
  const message =
    `This write leaves the lock (bit 0 of \`config\`) set, and the run ends with engine ${engine} still locked by ` +
    `${describeMaster(owner)}, so other masters' writes will fail. ${cure}`;
  host.report('lock-held', message, {
    by,
    engine,
    related: isProgram ? relatedTo(host, host.origin, 'The run ends here.') : [],
    fixes: insertAtEnd(host, engine, 'Release the lock at the end', [`write config, ${release}`]),
  });
}
