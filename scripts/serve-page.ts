// Serves the built page to this computer only. PORT chooses the port; 0 takes a free one.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

const page = readFileSync("dist/page.html");

const server = createServer(({ url }, response) => {
  if (url === "/") response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(page);
  else response.writeHead(404).end();
});

server.on("error", ({ message }) => {
  console.error(`Cannot serve the page: ${message}. Set PORT to use another port.`);
  process.exitCode = 1;
});

server.listen(Number(process.env.PORT ?? 5173), "127.0.0.1", () => {
  console.log(`The page is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
