// Groups traffic for the trace and the bus view, which show all that comes between a request and
// its response as parts of it.
import type { Environment, RouteDetail } from '../simulator/events';
import type { Steps } from '../simulator/steps';

interface Caption {
  readonly meaning: string;
  readonly raw?: string;
}

export function* bracketed<Result>(
  system: Pick<Environment, 'listener' | 'timeNs'>,
  layer: RouteDetail['layer'],
  request: Caption,
  work: Steps<Result>,
  respond: (result: Result) => Caption,
): Steps<Result> {
  const tell = (direction: RouteDetail['direction'], { meaning, raw = '' }: Caption): void =>
    system.listener.routeDetail?.({ layer, direction, timeNs: system.timeNs, raw, meaning });
  tell('request', request);
  try {
    const result = yield* work;
    tell('response', respond(result));
    return result;
  } catch (error) {
    tell('response', { meaning: (error as Error).message });
    throw error;
  }
}
