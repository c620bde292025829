/** Reads the parts of a ZIP archive on demand. zlib stops at the size that a part declares, so a false one costs nothing. */
import { posix } from "node:path";
import { inflateRawSync } from "node:zlib";
import { messageOf } from "../runtime/errors.ts";
import { MB, MOST_RATIO, MOST_UNPACKED, RATIO_APPLIES_FROM } from "./limits.ts";
import { misnamed } from "./signature.ts";
import { PASSWORD_PROTECTED, UnreadableFile } from "./types.ts";

export interface Archive {
  /** Undefined if there is no such part. */
  read(name: string): Buffer | undefined;
}

interface Entry {
  isEncrypted: boolean;
  isStored: boolean;
  size: number;
  packedSize: number;
  /** Of its local header. */
  offset: number;
}

/** In a field of 32 bits, this says that the value is in a ZIP64 record. */
const IN_ZIP64 = 0xffffffff;

/** Writers differ in the case, the slashes and the accents of one name. */
function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replace(/^\//, "").normalize().toLowerCase();
}

function directoryStart(zip: Buffer): number {
  const end = zip.lastIndexOf("PK\x05\x06");
  if (end === -1) throw new Error("its list of parts is missing");
  const start = zip.readUInt32LE(end + 16);
  if (start !== IN_ZIP64) return start;
  return Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48));
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = Math.min(3, extra.readUInt16LE(at + 2) >> 3);
    return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + index * 8)));
  }
  return [];
}

function entriesOf(zip: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (let at = directoryStart(zip); zip.toString("latin1", at, at + 4) === "PK\x01\x02"; ) {
    const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
    const extraEnd = nameEnd + zip.readUInt16LE(at + 30);
    const large = zip64Values(zip.subarray(nameEnd, extraEnd));
    const [size = 0, packedSize = 0, offset = 0] = [24, 20, 42]
      .map((field) => zip.readUInt32LE(at + field))
      .map((value) => (value === IN_ZIP64 ? large.shift() : value));
    const isEncrypted = (zip.readUInt16LE(at + 8) & 1) === 1;
    const isStored = zip.readUInt16LE(at + 10) === 0;
    entries.set(keyOf(zip.toString("utf8", at + 46, nameEnd)), { isEncrypted, isStored, size, packedSize, offset });
    at = extraEnd + zip.readUInt16LE(at + 32);
  }
  if (entries.size === 0) throw new Error("its list of parts is empty");
  return entries;
}

function open(zip: Buffer): Archive {
  const entries = entriesOf(zip);
  const mostForItsSize = Math.max(RATIO_APPLIES_FROM, zip.length * MOST_RATIO);
  const checkRatio = (size: number) => {
    if (size > mostForItsSize)
      throw new UnreadableFile(
        `it would unpack to ${Math.round(size / MB)} MB, far more than its size; save it afresh, or split it up`,
      );
  };
  checkRatio(entries.values().reduce((sum, { size }) => sum + size, 0));
  let unpacked = 0;
  return {
    read(name) {
      const entry = entries.get(keyOf(name));
      if (!entry) return undefined;
      const { isEncrypted, isStored, size, packedSize, offset } = entry;
      if (isEncrypted) throw new UnreadableFile(PASSWORD_PROTECTED);
      unpacked += Math.max(size, packedSize);
      checkRatio(unpacked);
      if (unpacked > MOST_UNPACKED)
        throw new UnreadableFile(`its text would unpack to more than ${MOST_UNPACKED / MB} MB; split it up`);
      const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
      const packed = zip.subarray(start, start + packedSize);
      return isStored ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
    },
  };
}

/** The name of the part that a link in the part `from` leads to. */
export function linkedPart(from: string, link: string): string {
  const path = link.replace(/#.*/s, "").replace(/(?:%[\da-f]{2})+/gi, (bytes) => {
    return Buffer.from(bytes.replaceAll("%", ""), "hex").toString();
  });
  return path ? posix.resolve("/", posix.dirname(from), path).slice(1) : from;
}

export function otherArchive(expected: string): UnreadableFile {
  return new UnreadableFile(`it is a ZIP archive but not ${expected}; give it the extension of its real format`);
}

/** Hands the archive to `read`, and words any failure for the user. `expected` is such as "a Word document". */
export function readArchive<Result>(bytes: Uint8Array, expected: string, read: (archive: Archive) => Result): Result {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (zip.toString("latin1", 0, 2) !== "PK") {
    throw zip.includes("EncryptedPackage", 0, "utf16le")
      ? new UnreadableFile(PASSWORD_PROTECTED)
      : misnamed(bytes, expected);
  }
  try {
    return read(open(zip));
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    throw new UnreadableFile(`it is damaged or truncated (${messageOf(error).slice(0, 100)}); get a whole copy`);
  }
}
