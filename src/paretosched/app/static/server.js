// Talking to the app's server. Addresses are relative, so that they carry its token.

const UNREACHABLE =
  "The app does not answer. If it was closed, start it again and open the address that it prints. " +
  "Your saved work will be there.";

export class Refused extends Error {
  constructor(status, text) {
    super(text);
    this.status = status;
  }
}

/** Return the reply, or throw a `Refused` with the server's own sentence. */
export async function request(method, path, query = {}, body = undefined) {
  let reply;
  try {
    reply = await fetch(`${path}?${new URLSearchParams(query)}`, { method, body });
  } catch {
    throw new Refused(0, UNREACHABLE);
  }
  if (!reply.ok) throw new Refused(reply.status, (await reply.json().catch(() => ({}))).error ?? UNREACHABLE);
  return reply;
}

export const ask = async (...parts) => (await request(...parts)).json();

/** Return a file's bytes. One beyond the limit is refused before it is sent. */
export async function bytesOf(file, limit) {
  if (!file.size) throw new Refused(0, `${file.name} is empty. Choose another file.`);
  if (file.size > limit) {
    const advice = "Remove the sheets and columns that planning does not need, or use the command line.";
    throw new Refused(0, `${file.name} is beyond the app's limit of ${limit / 1e6} MB. ${advice}`);
  }
  return file.arrayBuffer().catch(() => {
    throw new Refused(0, `${file.name} cannot be read. Choose it again.`);
  });
}
