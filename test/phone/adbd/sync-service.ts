import { posix } from 'node:path';
import type { Device } from '../android/device';
import { asShellUser, isWritableByShell } from '../android/permissions';
import { ByteReader } from '../byte-reader';
import type { AdbSocket } from './adb-socket';

const MAX_PATH = 1024;
const MAX_DATA = 64 * 1024;
const MAX_UNSENT = 4 * 1024 * 1024;
const FILE_TYPE = { directory: 0o040000, regular: 0o100000, link: 0o120000 };

class SyncFailure extends Error {}

function message(id: string, words: number[], data: Uint8Array = Buffer.alloc(0)): Buffer {
  const head = Buffer.alloc(4 + 4 * words.length);
  head.write(id);
  words.forEach((word, index) => head.writeUInt32LE(word, 4 + 4 * index));
  return Buffer.concat([head, data]);
}

async function readHeader(reader: ByteReader): Promise<[id: string, size: number]> {
  const header = await reader.read(8);
  return [header.toString('latin1', 0, 4), header.readUInt32LE(4)];
}

/** Mode, size and time; all zero for a missing file. */
async function statWords({ fs }: Device, path: string): Promise<number[]> {
  const own = asShellUser(fs);
  const stat = await (path.endsWith('/') ? own.stat(path) : own.lstat(path)).catch(() => undefined);
  if (!stat) return [0, 0, 0];
  const type = FILE_TYPE[stat.isSymbolicLink ? 'link' : stat.isDirectory ? 'directory' : 'regular'];
  return [type | (stat.mode & 0o777), stat.size % 2 ** 32, Math.floor(stat.mtime.getTime() / 1000)];
}

/** A folder that cannot be opened has no entries, and no error. */
async function listFolder(device: Device, socket: AdbSocket, path: string): Promise<void> {
  const names = await asShellUser(device.fs)
    .readdir(path)
    .catch(() => undefined);
  for (const name of names ? ['.', '..', ...names] : []) {
    const words = await statWords(device, posix.join(path, name));
    socket.write(message('DENT', [...words, Buffer.byteLength(name)], Buffer.from(name)));
  }
  socket.write(message('DONE', [0, 0, 0, 0]));
}

/** Like adbd, it removes the old file first, and shows the new one while it grows. */
async function receiveFile(device: Device, reader: ByteReader, spec: string): Promise<void> {
  const { fs, faults } = device;
  const comma = spec.lastIndexOf(',');
  if (comma < 0) throw new SyncFailure('missing , in ID_SEND_V1');
  const path = posix.resolve('/', spec.slice(0, comma));
  if (!isWritableByShell(path))
    throw new SyncFailure("couldn't create file: Read-only file system");
  await fs.mkdir(posix.dirname(path), { recursive: true });
  await fs.writeFile(path, '');
  const chunks: Buffer[] = [];
  let total = 0;
  try {
    for (
      let [id, size] = await readHeader(reader);
      id !== 'DONE';
      [id, size] = await readHeader(reader)
    ) {
      if (id !== 'DATA') throw new SyncFailure('invalid data message');
      if (size > MAX_DATA) throw new SyncFailure('oversize data message');
      chunks.push(await reader.read(size));
      if ((total += size) > (faults.freeBytes ?? Infinity))
        throw new SyncFailure('write failed: No space left on device');
      await faults.transferStall;
    }
    await fs.writeFile(path, Buffer.concat(chunks));
  } catch (error) {
    // Android 7 and 8 leave the file of a host that has gone.
    if (error instanceof SyncFailure || device.profile.sdk >= 28)
      await fs.rm(path, { force: true });
    throw error;
  }
}

async function sendFile({ fs, faults }: Device, socket: AdbSocket, path: string): Promise<void> {
  const content = await asShellUser(fs)
    .readFileBuffer(path)
    .catch(({ message }: Error) => {
      throw new SyncFailure(
        `open failed: ${message.includes('EACCES') ? 'Permission denied' : 'No such file or directory'}`,
      );
    });
  for (let start = 0; start < content.length && !socket.signal.aborted; start += MAX_DATA) {
    const data = content.subarray(start, start + MAX_DATA);
    socket.write(message('DATA', [data.length], data));
    if (socket.writableLength > MAX_UNSENT) await socket.drained();
    await faults.transferStall;
  }
  socket.write(message('DONE', [0]));
}

/** Version 1 of the file protocol, after Android's file_sync_service.cpp. */
export async function serveSync(device: Device, socket: AdbSocket): Promise<void> {
  const reader = new ByteReader(socket);
  try {
    for (;;) {
      const [id, size] = await readHeader(reader);
      if (size > MAX_PATH) throw new SyncFailure('path too long');
      const path = (await reader.read(size)).toString();
      if (id === 'QUIT') break;
      if (id === 'STAT') socket.write(message('STAT', await statWords(device, path)));
      else if (id === 'LIST') await listFolder(device, socket, path);
      else if (id === 'RECV') await sendFile(device, socket, path);
      else if (id === 'SEND') {
        await receiveFile(device, reader, path);
        socket.write(message('OKAY', [0]));
      } else throw new SyncFailure(`unknown command ${Buffer.from(id).reverse().toString('hex')}`);
    }
  } catch (error) {
    if (!(error instanceof SyncFailure)) throw error;
    socket.write(message('FAIL', [error.message.length], Buffer.from(error.message)));
  }
  socket.end();
}
