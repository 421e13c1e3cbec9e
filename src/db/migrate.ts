import type { Database } from "better-sqlite3";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { CarrelError } from "../errors/carrel-error.js";
import { shippedFile } from "../package.js";

/**
 * Applies the migrations in `drizzle/` that the database lacks, all or none. Drizzle's own runner decides what
 * is lacking before it takes the lock, so two commands that meet a new folder would both apply them.
 */
export function migrate(sqlite: Database): void {
	const migrations = readMigrationFiles({ migrationsFolder: shippedFile("drizzle") });
	const applied = (): number => sqlite.pragma("user_version", { simple: true }) as number;
	if (applied() > migrations.length) {
		throw new CarrelError("cannot-start", `${sqlite.name} was written by a newer Carrel. Upgrade to open it.`);
	}
	if (applied() === migrations.length) return;

	// To alter a table, a migration copies and drops it. The drop must not cascade.
	sqlite.pragma("foreign_keys = OFF");
	sqlite
		.transaction(() => {
			for (const migration of migrations.slice(applied())) sqlite.exec(migration.sql.join("\n"));
			sqlite.pragma(`user_version = ${migrations.length}`);
		})
		.immediate();
	sqlite.pragma("foreign_keys = ON");
}
