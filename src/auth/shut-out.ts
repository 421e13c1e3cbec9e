import { eq } from "drizzle-orm";
import type { Db } from "../db/connection.js";
import { apiTokens, signIns } from "../db/schema/index.js";

/** Ends a user's sign-ins and revokes their API tokens, as whoever had the account may have made some. */
export function shutOut(db: Db, userId: number): void {
	for (const table of [signIns, apiTokens]) db.delete(table).where(eq(table.userId, userId)).run();
}
