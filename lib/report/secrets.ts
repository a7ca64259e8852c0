const HIDDEN = '[hidden]';
/** A shorter value, such as "1" or "dark", would blank out ordinary words. */
const MIN_COOKIE_LENGTH = 8;
/** A preview keeps only the two ends of a long text. */
const MIN_PIECE_LENGTH = 16;

const HEADER = String.raw`\b(?:cookies?|authorization)(?: header)?`;
const SECRET = String.raw`(?:token|secret|passw(?:or)?d|signature|session(?:_?id)?|api[_-]?key|jwt)`;
const IS = String.raw`\s{0,3}(?::|=>?)\s{0,3}`;

/** The first group of each stays. */
const PATTERNS = [
  // As an object, a map or a list of pairs prints it.
  String.raw`((?:${HEADER}|${SECRET})\\?["']?(?:${IS}|,\s?(?:"?value"?: ?)?)\[?\\?["'])(?:\\.|[^"\\\n])*`,
  // As a line of HTTP, or as two arguments of a log call.
  String.raw`(${HEADER}${IS})(?![\s"'\\[])[^\n]+`,
  String.raw`(\bauthorization )\w+ [\w.~+/=…-]{8,}`,
  String.raw`(\bbearer )[\w.~+/=…-]{8,}`,
  // A JWT. The dot is sought once for each word, since a search from each `eyJ` squares the time.
  String.raw`((?<![\w…-])(?=[\w…-]+\.[\w.…-])(?:[\w…-]*?[…-])??)eyJ[\w…-]{8,}\.[\w.…-]+`,
  // In an address, also one inside another.
  String.raw`(://)[^\s/@:]{0,200}:[^\s/@]{1,200}(?=@)`,
  String.raw`((?:${SECRET}|(?:[?&#]|%3F|%26)(?:code|key|sig|auth))(?:=|%3D))[^\s&#"']+`,
].map((source) => new RegExp(source, 'gi'));

function decoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

/** Makes a function that takes credentials out of text. Pages log them, and URLs carry them. */
export function secretHider(cookieValues: readonly string[]): (text: string) => string {
  const values = cookieValues
    .flatMap((value) => [value, decoded(value), encodeURIComponent(value.toWellFormed())])
    .filter(({ length }) => length >= MIN_COOKIE_LENGTH)
    .sort((a, b) => b.length - a.length);
  const hideIfCookie = (piece: string): string =>
    values.some((value) => value.includes(piece)) ? HIDDEN : piece;
  const pieces = new RegExp(String.raw`[^\s"';=…]{${MIN_PIECE_LENGTH},}`, 'g');
  return (text) =>
    PATTERNS.reduce(
      (rest, pattern) => rest.replace(pattern, `$1${HIDDEN}`),
      values
        .reduce((rest, value) => rest.replaceAll(value, HIDDEN), text)
        .replace(pieces, hideIfCookie),
    );
}
