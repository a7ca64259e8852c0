/** Bytes from hex digits, which spaces may group. */
export const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));
