import { eq, isNotNull } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { Sealer } from "../auth/sealer.js";
import { generateHostKey, generateKey, loadSecrets, type Secrets, saveSecrets } from "../config/secrets.js";
import { type Db, write } from "../db/connection.js";
import { lockFolder } from "../db/folder-lock.js";
import { calendarFeeds, continuations, hosts, reservations, secondFactors, signIns } from "../db/schema/index.js";

/** Each column that holds sealed values, with its key in its table and the purpose that it was sealed for. */
const SEALED: [column: SQLiteColumn, key: string, purpose: string][] = [
	[reservations.password, "password", "lab"],
	[hosts.tls, "tls", "lab"],
	[calendarFeeds.sealed, "sealed", "lab"],
	[secondFactors.secret, "secret", "second factors"],
];

/** Replaces the key that seals, and on request the two SSH keys. Everyone is signed out. */
export function rotateKeys(folder: string, db: Db, also: { sshHostKey?: boolean; sshClientKey?: boolean } = {}): void {
	const unlock = lockFolder(folder, `Carrel is serving ${folder}. Stop it first: its seats keep running.`);
	try {
		const old = loadSecrets(folder);
		const secrets = {
			...{ ...old, key: generateKey(), old_key: old.key },
			...(also.sshHostKey && { ssh_host_key: generateHostKey() }),
			...(also.sshClientKey && { ssh_client_key: generateHostKey() }),
		};
		saveSecrets(folder, secrets);
		finishRotation(folder, db, secrets);
	} finally {
		unlock();
	}
}

/** Seals anew what the old key has sealed, and then forgets that key. If it is cut short, it can be done again. */
export function finishRotation(folder: string, db: Db, { old_key, ...secrets }: Secrets): void {
	if (!old_key) return;
	write(db, () => {
		for (const [column, key, purpose] of SEALED) {
			const [from, to] = [new Sealer(old_key, purpose), new Sealer(secrets.key, purpose)];
			for (const { sealed } of db.select({ sealed: column }).from(column.table).where(isNotNull(column)).all()) {
				const plain = from.open(String(sealed));
				if (plain !== undefined)
					db.update(column.table)
						.set({ [key]: to.seal(plain) })
						.where(eq(column, sealed))
						.run();
			}
		}
		for (const table of [signIns, continuations]) db.delete(table).run();
	});
	saveSecrets(folder, secrets);
}
