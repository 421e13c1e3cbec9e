import { closeSync, mkdirSync, openSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Database } from "better-sqlite3";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { CarrelError, messageOf } from "../errors/carrel-error.js";
import { shippedFile } from "../package.js";
import { lockFolder } from "./folder-lock.js";

/** The SQL of each migration in `drizzle/`, in order. */
export function shippedMigrations(): string[] {
	return readMigrationFiles({ migrationsFolder: shippedFile("drizzle") }).map(({ sql }) => sql.join("\n"));
}

/** How many migrations a database has had. Throws if that is more than this Carrel knows of. */
export function formatOf(sqlite: Database, migrations = shippedMigrations(), name = sqlite.name): number {
	const format = sqlite.pragma("user_version", { simple: true }) as number;
	if (format <= migrations.length) return format;
	throw new CarrelError("cannot-start", `${name} was written by a newer Carrel. Upgrade to open it.`);
}

/** Brings a database up to date, all or nothing. One that holds a site is copied into `backups/` first. */
export function migrate(sqlite: Database, migrations = shippedMigrations()): void {
	const format = formatOf(sqlite, migrations);
	if (format === migrations.length) return;
	if (format === 0) apply(sqlite, migrations);
	else upgrade(sqlite, migrations, format);
}

function upgrade(sqlite: Database, migrations: string[], format: number): void {
	const folder = dirname(sqlite.name);
	const unlock = lockFolder(
		folder,
		`An older Carrel is serving ${folder}. Stop it, so that this one can upgrade its data.`,
	);
	try {
		copy(sqlite, join(folder, "backups", `before-upgrade-from-${format}.db`));
		apply(sqlite, migrations);
	} catch (cause) {
		throw new CarrelError("cannot-start", `The upgrade failed, and has changed nothing: ${messageOf(cause)}.`, {
			cause,
		});
	} finally {
		unlock();
	}
}

function copy(sqlite: Database, path: string): void {
	const draft = `${path}.part`;
	mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
	try {
		closeSync(openSync(draft, "w", 0o600));
		sqlite.prepare("VACUUM INTO ?").run(draft);
		renameSync(draft, path);
	} finally {
		rmSync(draft, { force: true });
	}
}

/** Drizzle's own runner decides what is lacking before it takes the lock, so two commands would both apply it. */
function apply(sqlite: Database, migrations: string[]): void {
	const work = (): void => {
		for (const migration of migrations.slice(formatOf(sqlite, migrations))) sqlite.exec(migration);
		const [orphan] = sqlite.pragma("foreign_key_check") as { table: string }[];
		if (orphan) throw new Error(`a row of ${orphan.table} would refer to nothing`);
		sqlite.pragma(`user_version = ${migrations.length}`);
	};
	// To alter a table, a migration copies and drops it. The drop must not cascade.
	sqlite.pragma("foreign_keys = OFF");
	try {
		sqlite.transaction(work).immediate();
	} finally {
		sqlite.pragma("foreign_keys = ON");
	}
}
