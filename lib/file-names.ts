/** Such as `Pixel-8-2026-03-01-14.05.09.png`, in local time and valid on every system. */
export function captureName(model: string, time: Date, extension: string): string {
  const words = (model.match(/[\p{L}\p{N}]+/gu) ?? ['Phone']).join('-');
  const two = (number: number): string => String(number).padStart(2, '0');
  const day = [time.getFullYear(), time.getMonth() + 1, time.getDate()].map(two).join('-');
  const clock = [time.getHours(), time.getMinutes(), time.getSeconds()].map(two).join('.');
  return `${[...words].slice(0, 50).join('')}-${day}-${clock}.${extension}`;
}
