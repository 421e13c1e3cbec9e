// Bare Hono with a stored body of the size that the address names. A POST first makes one durable SQLite commit.
import { serve } from "@hono/node-server";
import Sqlite from "better-sqlite3";
import { Hono } from "hono";

const sqlite = new Sqlite(process.argv[2]);
sqlite.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE rows (id INTEGER PRIMARY KEY)");
const insert = sqlite.prepare("INSERT INTO rows DEFAULT VALUES");
const bodies = {};

const app = new Hono().all("/:size", (http) => {
	const size = Number(http.req.param("size"));
	if (http.req.method === "POST") insert.run();
	bodies[size] ??= Buffer.alloc(size, "x");
	return size === 0 ? http.body(null, 204) : http.body(bodies[size]);
});
serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }, ({ port }) => console.log(port));
