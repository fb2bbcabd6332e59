/** A shorter encoded form would match by chance. */
const SHORTEST_ENCODED = 4;
const SHORTEST_LINE = 3;
/** Where `base64` and `openssl base64` wrap. */
const WRAP_COLUMNS = [76, 64];
const FRAGMENT = 16;

/** Every text that gives a secret away. None holds a line break, so a log can be masked line by line. */
export function secretForms(secret: string): string[] {
  const values = new Set([secret, secret.trim()]);
  const encoded = [...values].flatMap((value) => [...escapedForms(value), ...base64Forms(value)]);
  if (secret.trim() === "") return [];
  return [...new Set([...lineForms(secret), ...encoded.filter((form) => form.length >= SHORTEST_ENCODED)])];
}

/** Each line, but for such as a lone brace, which says nothing and would riddle the log. */
function lineForms(secret: string): string[] {
  const lines = secret.split(/[\r\n]+/).flatMap((line) => line.trim() || []);
  const telling = lines.filter((line) => line.length >= SHORTEST_LINE && /[\p{L}\p{N}]/u.test(line));
  // An unquoted `echo $SECRET` squeezes white space.
  return (telling.length > 0 ? telling : lines).flatMap((line) => [line, line.replace(/[ \t]+/g, " ")]);
}

function escapedForms(value: string): string[] {
  const hex = (character: string, digits: number): string => character.charCodeAt(0).toString(16).padStart(digits, "0");
  const asUnicode = (character: string): string => `\\u${hex(character, 4)}`;
  const json = JSON.stringify(value).slice(1, -1);
  const asciiJson = json.replace(/[\u007f-\uffff]/g, asUnicode);
  // The round trip replaces lone surrogates, which cannot be percent-encoded.
  const component = encodeURIComponent(Buffer.from(value).toString());
  const strict = component.replace(/[!'()*]/g, (character) => `%${hex(character, 2).toUpperCase()}`);
  const urls = [
    component,
    strict,
    strict.replaceAll("%2F", "/"),
    new URLSearchParams({ "": value }).toString().slice(1),
  ];
  return [
    // As JavaScript, Python, Go and PHP write JSON, and as a shell traces a quoted word.
    ...[json, asciiJson, json.replace(/[<>&]/g, asUnicode), asciiJson.replaceAll("/", "\\/")],
    ...lineForms(value.replaceAll("'", "'\\''")),
    ...urls.flatMap((url) => [url, url.replaceAll("%20", "+"), url.replace(/%../g, (code) => code.toLowerCase())]),
  ];
}

function base64Forms(value: string): string[] {
  const bytes = Buffer.from(value);
  const alone = [value, `${value}\n`].map((text) => Buffer.from(text).toString("base64"));
  // Inside other text, as in `user:password`, only the characters that the secret alone decides are known.
  const inside = [0, 1, 2].map((offset) =>
    Buffer.concat([Buffer.alloc(offset), bytes])
      .toString("base64")
      .slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3)),
  );
  const forms = [
    ...alone.flatMap((text) => [text, ...WRAP_COLUMNS.flatMap((width) => slices(text, width))]),
    // Where it is wrapped too, most of these fragments stay whole.
    ...inside.flatMap((text) => [text, ...slices(text, FRAGMENT).filter(({ length }) => length === FRAGMENT)]),
  ];
  return forms.flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]);
}

const slices = (text: string, width: number): string[] => text.match(new RegExp(`.{1,${width}}`, "g")) ?? [];
