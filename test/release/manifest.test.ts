import assert from 'node:assert/strict';
import { activationEvents, contributes } from '../../package.json';

const declared = contributes.commands.map(({ command }) => command);

describe('the manifest', () => {
  it('declares each command of its menus, keys and walkthrough', () => {
    const used = JSON.stringify(contributes).matchAll(/(?:"command":"|[cC]ommand:)(spiseq\.\w+)/g);
    assert.deepEqual(new Set([...used].map(([, command]) => command)), new Set(declared));
  });

  it('does not activate the extension at start-up', () => {
    assert.deepEqual(
      activationEvents.filter((event) => ['*', 'onStartupFinished'].includes(event)),
      [],
    );
  });
});
