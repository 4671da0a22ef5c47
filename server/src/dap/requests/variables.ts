import { INLINE_VALUES } from '../../protocol/debugging';
import { evaluate } from '../evaluation';
import { RequestError, text } from '../requestError';
import type { Session } from '../session';
import { inlineValues } from '../variables/inlineValues';
import type { Item } from '../variables/item';
import { scopesOf } from '../variables/scopes';
import { CURRENT_MARK } from '../variables/sequencer';
import type { VariableHandlers } from './handlers';

/** The input box starts with the old value and its note, such as `0x28 (40)`. The note is dropped. */
const VALUE_AND_NOTE = /^(0x[\da-f]+|\d+|[\da-f]{2}(?: [\da-f]{2})*) (?:\(.*\)|".*")$/i;

export function setItem(session: Session, item: Item, value: string, frameId?: number): void {
  if (!item.setter) throw new RequestError(`\`${item.name}\` cannot be set.`);
  const typed = text(value, 'value').replace(CURRENT_MARK, '').trim().replace(VALUE_AND_NOTE, '$1');
  session.edit(
    item.setter(typed, (expression) => evaluate(expression, session.contextOf(frameId))),
  );
}

export function variableRequests(session: Session): VariableHandlers {
  const { references } = session;
  return {
    scopes({ frameId }) {
      const scopes = scopesOf(session.contextOf(frameId)).map(({ name, hint, children }) => ({
        name,
        presentationHint: hint,
        variablesReference: references.add(children, frameId),
        expensive: false,
      }));
      return { scopes };
    },

    variables({ variablesReference, filter, start, count }) {
      const { children, frameId, isList } = references.get(variablesReference);
      if (filter === 'named' && isList) return { variables: [] };
      return {
        variables: children(start, count).map((item) => references.describe(item, frameId)),
      };
    },

    setVariable({ variablesReference, name, value }) {
      const { frameId } = references.get(variablesReference);
      setItem(session, references.child(variablesReference, name), value, frameId);
      return references.describe(references.child(variablesReference, name), frameId);
    },

    [INLINE_VALUES]({ frameId }) {
      const values = inlineValues(session.contextOf(frameId)).flatMap(({ place, text }) => {
        const line = session.sources.lineOnScreen(place.file, place.file.lineNumberAt(place.start));
        return line === undefined ? [] : [{ line, text }];
      });
      return { values };
    },
  };
}
