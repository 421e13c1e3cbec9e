// Compiles src/ and templates/ into dist/, unless dist/ is newer than all of them.
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const stamp = "dist/.built";
const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name))];
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const inputs = ["tsconfig.json", ...within("src"), ...within("templates")];

if (Math.max(...inputs.map(modified)) > modified(stamp)) {
	rmSync("dist", { recursive: true, force: true });
	// Types are checked by `npm run typecheck`; a start should not wait for that.
	execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--noCheck"], { stdio: "inherit" });
	writeFileSync(stamp, "");
}
