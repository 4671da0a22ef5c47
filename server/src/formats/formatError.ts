/** Input that cannot be read. The message is for users; whoever knows the file adds its name. */
export class FormatError extends Error {
  constructor(
    message: string,
    /** 1-based, where one line is at fault. */
    readonly line?: number,
  ) {
    super(message);
  }

  /** `boot.hex:12: The checksum is...` */
  in(fileName: string): string {
    return `${fileName}${this.line === undefined ? '' : `:${this.line}`}: ${this.message}`;
  }
}
