// Takes plug's place where JSR cannot be reached. Like plug 1.1.0, it saves whatever the server sends below
// `location`, unchecked, and throws for a status that is not a success.

export async function download({ url, location }) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  await Deno.writeFile(`${location}/download`, await response.bytes());
  return `${location}/download`;
}
