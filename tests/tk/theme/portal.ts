// A private message bus, and on it a settings portal that knows just enough of D-Bus's wire format.

import { until } from "../../support/wait.ts";

const [METHOD_CALL, METHOD_RETURN, SIGNAL] = [1, 2, 4];
const [PATH, INTERFACE, MEMBER, REPLY_SERIAL, DESTINATION, SIGNATURE] = [1, 2, 3, 5, 6, 8];
const encoder = new TextEncoder();

/** Appends a value of the type `s`, `o`, `g`, `u` or `v`. A variant is `[type, value]`. */
function put(bytes, type, value) {
  if (type === "g") return bytes.push(value.length, ...encoder.encode(value), 0);
  if (type === "v") return put(bytes, "g", value[0]), put(bytes, ...value);
  while (bytes.length % 4 !== 0) bytes.push(0);
  bytes.push(...new Uint8Array(Uint32Array.of(type === "u" ? value : value.length).buffer));
  if (type !== "u") bytes.push(...encoder.encode(value), 0);
}

function encode(kind, serial, fields, values) {
  const body = [], header = [];
  const align = () => header.push(...Array(-header.length & 7).fill(0));
  for (const [type, value] of values) put(body, type, value);
  for (const [code, ...variant] of [...fields, [SIGNATURE, "g", values.map(([type]) => type).join("")]]) {
    align();
    header.push(code);
    put(header, "v", variant);
  }
  const start = ["l".charCodeAt(0), kind, 0, 1];
  for (const number of [body.length, serial, header.length]) put(start, "u", number);
  align();
  return Uint8Array.from([...start, ...header, ...body]);
}

/** The messages of a stream, each as its kind, its serial and its bytes as text. */
async function* messagesOf(readable) {
  let bytes = new Uint8Array();
  for await (const chunk of readable) {
    bytes = Uint8Array.from([...bytes, ...chunk]);
    while (bytes.length >= 16) {
      const [, bodyLength, serial, headerLength] = new Uint32Array(bytes.buffer, 0, 4);
      const length = 16 + (headerLength + 7 & ~7) + bodyLength;
      if (bytes.length < length) break;
      yield { kind: bytes[1], serial, text: String.fromCharCode(...bytes.subarray(0, length)) };
      bytes = bytes.slice(length);
    }
  }
}

/** Starts a bus that has no services. Its socket is `bus`, in `folder`. */
export async function startBus() {
  const folder = Deno.makeTempDirSync({ prefix: "bus (1) " });
  const address = `unix:path=${folder.replace(/[^\w/]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}/bus`;
  const policy = `<allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>`;
  Deno.writeTextFileSync(
    `${folder}/bus.conf`,
    `<busconfig><listen>${address}</listen><policy context="default">${policy}</policy></busconfig>`,
  );
  const args = [`--config-file=${folder}/bus.conf`, "--nofork", "--print-address"];
  const daemon = new Deno.Command("dbus-daemon", { args, stdout: "piped", stderr: "null" }).spawn();
  for await (const _address of daemon.stdout) break;
  let stopped;
  const stop = () => stopped ??= (daemon.kill("SIGKILL"), daemon.status);
  return {
    folder,
    address,
    stop,
    pause: () => daemon.kill("SIGSTOP"),
    async [Symbol.asyncDispose]() {
      await stop();
      Deno.removeSync(folder, { recursive: true });
    },
  };
}

/** Serves a colour scheme: 0 for no preference, 1 for dark and 2 for light. With `null` it never answers. */
export async function startPortal(bus, scheme) {
  const connection = await Deno.connect({ transport: "unix", path: `${bus.folder}/bus` });
  await connection.write(encoder.encode(`\0AUTH EXTERNAL ${encoder.encode(String(Deno.uid())).toHex()}\r\n`));
  await connection.read(new Uint8Array(256));
  await connection.write(encoder.encode("BEGIN\r\n"));
  let serial = 0, named = false, questions = 0;
  const send = (kind, fields, ...values) => connection.write(encode(kind, ++serial, fields, values));
  const toBus = (member) => [
    [PATH, "o", "/org/freedesktop/DBus"],
    [DESTINATION, "s", "org.freedesktop.DBus"],
    [MEMBER, "s", member],
  ];
  await send(METHOD_CALL, toBus("Hello"));
  await send(METHOD_CALL, toBus("RequestName"), ["s", "org.freedesktop.portal.Desktop"], ["u", 0]);

  async function serve() {
    for await (const message of messagesOf(connection.readable)) {
      named ||= /NameAcquired.*portal\.Desktop/s.test(message.text);
      if (message.kind !== METHOD_CALL || !/Read\0.*appearance\0.*color-scheme\0$/s.test(message.text)) continue;
      questions++;
      const fields = [[REPLY_SERIAL, "u", message.serial], [DESTINATION, "s", /:1\.\d+/.exec(message.text)[0]]];
      if (scheme !== null) await send(METHOD_RETURN, fields, ["v", ["v", ["u", scheme]]]);
    }
  }
  const served = serve();
  await until(() => named);
  return {
    /** How many times it has been asked. */
    questions: () => questions,
    /** Announces that a setting of the desktop's appearance has changed. */
    announce: (key, value) =>
      send(
        SIGNAL,
        [
          [PATH, "o", "/org/freedesktop/portal/desktop"],
          [INTERFACE, "s", "org.freedesktop.portal.Settings"],
          [MEMBER, "s", "SettingChanged"],
        ],
        ["s", "org.freedesktop.appearance"],
        ["s", key],
        ["v", ["u", value]],
      ),
    async [Symbol.asyncDispose]() {
      await bus.stop();
      await served;
    },
  };
}
