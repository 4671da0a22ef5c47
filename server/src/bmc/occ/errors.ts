/** The errors that Linux's OCC driver gives, with their numbers. */
export const ERRNO = {
  ENOENT: 2,
  EIO: 5,
  ENXIO: 6,
  EAGAIN: 11,
  EACCES: 13,
  EBUSY: 16,
  EINVAL: 22,
  EBADE: 52,
  ENODATA: 61,
  ECOMM: 70,
  EPROTO: 71,
  EBADMSG: 74,
  EMSGSIZE: 90,
  ESHUTDOWN: 108,
  ETIMEDOUT: 110,
  EHOSTDOWN: 112,
  EALREADY: 114,
  EREMOTEIO: 121,
} as const;

export type Errno = keyof typeof ERRNO;

/** An errno and its cause, as plain data. */
export interface OccFailure {
  readonly errno: Errno;
  /** One or more whole sentences. */
  readonly reason: string;
}

export class OccError extends Error {
  readonly failure: OccFailure;

  constructor(errno: Errno, reason: string) {
    super(`${errno}: ${reason}`);
    this.failure = { errno, reason };
  }
}
