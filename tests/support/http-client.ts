/** Sends `token` unless `headers` has its own `authorization`. Text and bytes go as they are, anything else as JSON. */
export function httpClient(url: string, token: string) {
  return async (method: string, path: string, body?: unknown, headers: Record<string, string> = {}) => {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const reply = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${token}`, ...(!isRaw && { "content-type": "application/json" }), ...headers },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await reply.text();
    const isJson = text !== "" && /[/+]json/.test(reply.headers.get("content-type") ?? "");
    return { status: reply.status, headers: reply.headers, text, json: isJson ? JSON.parse(text) : undefined };
  };
}
