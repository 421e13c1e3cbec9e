// Installs the dependencies when they are missing or the lock file has changed, so that `npm start` and
// `npm test` work on a fresh clone and after a pull.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const stamp = "node_modules/.carrel-installed";
// Native modules are built for one Node ABI.
const wanted = `${process.versions.modules} ${createHash("sha256").update(readFileSync("package-lock.json")).digest("hex")}`;

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== wanted) {
	console.error("Installing dependencies. This takes a few minutes if SQLite has to be compiled.");
	try {
		execSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", { stdio: "inherit" });
	} catch {
		console.error("The dependencies could not be installed. npm gives the cause above.");
		process.exit(1);
	}
	writeFileSync(stamp, wanted);
}
