// Server-sent events, read from a fetch. EventSource cannot send an Authorization header, and a
// token does not belong in a URL.

/**
 * Yields each event of a response until the stream ends. Comments are passed over.
 * @param {Response} response
 * @returns {AsyncGenerator<{ name: string, data: string }>}
 */
export async function* readEvents(response) {
  if (!response.body) return;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (unfinished + chunk.value).split("\n\n");
    unfinished = blocks.pop() ?? "";
    for (const block of blocks) {
      const name = field(block, "event");
      const data = field(block, "data");
      if (name && data) yield { name, data };
    }
  }
}

/**
 * @param {string} block
 * @param {string} name
 */
function field(block, name) {
  const prefix = `${name}: `;
  const line = block.split("\n").find((candidate) => candidate.startsWith(prefix));
  return line?.slice(prefix.length);
}
