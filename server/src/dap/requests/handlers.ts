/** By command. Each takes the request's arguments, and gives the response's body or throws. */
export type Handlers = Readonly<Record<string, (args: never) => unknown>>;
