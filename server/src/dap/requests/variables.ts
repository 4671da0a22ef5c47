import type { DebugProtocol } from '@vscode/debugprotocol';
import { INLINE_VALUES } from '../../protocol/debugging';
import { evaluate } from '../evaluation';
import { RequestError, text } from '../requestError';
import type { Session } from '../session';
import { inlineValues } from '../variables/inlineValues';
import { scopesOf } from '../variables/scopes';
import type { Handlers } from './handlers';

/** The box that the user types in starts with the old value, and any note after it. */
const VALUE_AND_NOTE = /^(0x[\da-f]+|\d+|[\da-f]{2}(?: [\da-f]{2})*) (?:\(.*\)|".*")$/i;

export function variableRequests(session: Session): Handlers {
  const { references } = session;
  return {
    scopes({ frameId }: DebugProtocol.ScopesArguments) {
      const scopes = scopesOf(session.view(frameId)).map(({ name, hint, children }) => ({
        name,
        presentationHint: hint,
        variablesReference: references.add(children, frameId),
        expensive: false,
      }));
      return { scopes };
    },

    variables({ variablesReference, start, count }: DebugProtocol.VariablesArguments) {
      const { children, frameId } = references.get(variablesReference);
      return {
        variables: children(start, count).map((item) => references.describe(item, frameId)),
      };
    },

    setVariable({ variablesReference, name, value }: DebugProtocol.SetVariableArguments) {
      const { frameId } = references.get(variablesReference);
      const { setter } = references.child(variablesReference, name);
      if (!setter) throw new RequestError(`\`${name}\` cannot be set.`);
      const typed = text(value, 'value').trim().replace(VALUE_AND_NOTE, '$1');
      const edit = setter(typed, (expression) => evaluate(expression, session.view(frameId)));
      session.edit(edit);
      return references.describe(references.child(variablesReference, name), frameId);
    },

    [INLINE_VALUES]({ frameId }: { frameId?: number }) {
      const values = inlineValues(session.view(frameId)).flatMap(({ place, text }) => {
        const line = session.sources.lineOnScreen(place.file, place.file.lineNumberAt(place.start));
        return line === undefined ? [] : [{ line, text }];
      });
      return { values };
    },
  };
}
