export class EncodingError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** Decodes a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark. Throws `EncodingError`. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder(encoding).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split("\n").length;
    throw new EncodingError(`line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8`, line);
  }
}

function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  const startsAsUtf32 = (first === 0 && second === 0) || (third === 0 && fourth === 0);
  if (startsAsUtf32) throw new EncodingError("the file is UTF-32 or binary; save it as UTF-8", 1);
  // Without a mark, the zero half of a leading ASCII character gives UTF-16 away.
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
