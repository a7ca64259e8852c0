const HIDDEN = '[hidden]';
/** A shorter value, such as "1" or "dark", would blank out ordinary words. */
const MIN_COOKIE_LENGTH = 8;

const HEADER = String.raw`\b(?:set-)?cookie|\b(?:proxy-)?authorization`;
const PARAMETER = String.raw`[\w-]{0,30}(?:token|secret|password|passwd|signature|session(?:_?id)?|api[_-]?key)`;

/** The first group of each stays. */
const PATTERNS = [
  // A header as an object, a map or a list of pairs prints it, and then as a line of HTTP.
  new RegExp(
    String.raw`((?:${HEADER})\\?["']?\s{0,3}(?::|=>?|,)\s{0,3}\\?["'])(?:\\.|[^"\\\n])*`,
    'gi',
  ),
  new RegExp(String.raw`((?:${HEADER})\s{0,3}(?::|=>?)\s{0,3})(?![\s"'\\])[^\n]+`, 'gi'),
  /(\bBearer )[\w.~+/=-]{8,}/g,
  /(:\/\/)[^\s/@:]{0,200}:[^\s/@]{1,200}(?=@)/g,
  new RegExp(String.raw`([?&#;]${PARAMETER}=)[^\s&#"']+`, 'gi'),
];

/** Makes a function that takes credentials out of text. Pages log them, and URLs carry them. */
export function secretHider(cookieValues: readonly string[]): (text: string) => string {
  const values = cookieValues
    .filter(({ length }) => length >= MIN_COOKIE_LENGTH)
    .flatMap((value) => [value, encodeURIComponent(value.toWellFormed())])
    .sort((a, b) => b.length - a.length);
  return (text) =>
    PATTERNS.reduce(
      (rest, pattern) => rest.replace(pattern, `$1${HIDDEN}`),
      values.reduce((rest, value) => rest.replaceAll(value, HIDDEN), text),
    );
}
