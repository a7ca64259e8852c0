/** Bytes that do not match a layout, or a value that does not fit one. */
export class CodecError extends Error {
  override readonly name = 'CodecError';
  /** The field at fault, such as `phones[2].name`. Empty for the value as a whole. */
  readonly path: string;
  /** The byte at which the fault was found. */
  readonly offset: number;
  readonly reason: string;

  constructor(reason: string, offset: number, path = '') {
    super(`${path || 'value'} (byte ${offset}): ${reason}`);
    this.reason = reason;
    this.offset = offset;
    this.path = path;
  }
}

/** Paths are built while an error unwinds, so that good values pay nothing for them. */
export function within(step: string | number, error: unknown): unknown {
  if (!(error instanceof CodecError)) return error;
  const head = typeof step === 'number' ? `[${step}]` : step;
  const joint = error.path === '' || error.path.startsWith('[') ? '' : '.';
  return new CodecError(error.reason, error.offset, head + joint + error.path);
}
