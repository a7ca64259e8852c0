/** The package holds both builds. */
export function prepareExtension(): void {}
