// Runs deploy/nginx.conf on loopback, with a certificate made for the occasion.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SITE = new URL("../../deploy/nginx.conf", import.meta.url);
const TEMPORARY = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];

/** Held until `release`, so that the desk can be told its public address before nginx starts. */
export async function reservePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  return { port: server.address().port, release: () => once(server.close(), "close") };
}

export async function startNginx(https, upstream) {
  const [folder, http] = [mkdtempSync(join(tmpdir(), "reseller-desk-nginx-")), await reservePort()];
  const request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost".split(" ");
  const files = ["-keyout", `${folder}/privkey.pem`, "-out", `${folder}/fullchain.pem`];
  execFileSync("openssl", [...request, ...files], { stdio: "pipe" });

  let site = readFileSync(SITE, "utf8");
  for (const [usual, ours] of [
    ["listen 80", `listen 127.0.0.1:${http.port}`],
    ["listen 443", `listen 127.0.0.1:${https.port}`],
    ["/etc/letsencrypt/live/desk.example", folder],
    ["/var/log/nginx", folder],
    ["http://127.0.0.1:8080", upstream],
  ]) {
    if (!site.includes(usual)) throw new Error(`deploy/nginx.conf no longer has "${usual}"`);
    site = site.replaceAll(usual, ours);
  }
  const temporary = TEMPORARY.map((kind) => `${kind}_temp_path ${folder}/${kind};`).join("\n");
  const main = `daemon off; master_process off; pid ${folder}/pid; events {}`;
  writeFileSync(`${folder}/nginx.conf`, `${main}\nhttp {\n${temporary}\n${site}}\n`);

  await Promise.all([http.release(), https.release()]);
  const options = ["-p", folder, "-c", `${folder}/nginx.conf`, "-e", "stderr"];
  const child = spawn(process.env.DESK_TEST_NGINX ?? "nginx", options, {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(child, "exit");
  return {
    accessLog: () => readFileSync(`${folder}/reseller-desk.log`, "utf8"),
    async stop() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
