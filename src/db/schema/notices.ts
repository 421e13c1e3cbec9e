import { sql } from "drizzle-orm";
import { check, index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";

/** A time in which the lab is not to be used. */
export const maintenanceWindows = sqliteTable(
	"maintenance_windows",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		start: integer().notNull(),
		end: integer().notNull(),
		message: text().notNull(),
		/** How long before its start everyone is told. */
		announceHours: integer().notNull(),
		/** Whether reservations may run through it. None may start in it, either way. */
		letsRun: integer({ mode: "boolean" }).notNull().default(false),
	},
	(table) => [index("maintenance_windows_end").on(table.end), check("maintenance_windows_period", sql`start < "end"`)],
);

export type MaintenanceWindow = typeof maintenanceWindows.$inferSelect;

/** News that is still to be mailed. */
export const outbox = sqliteTable("outbox", {
	id: integer().primaryKey({ autoIncrement: true }),
	userId: integer()
		.notNull()
		.references(() => users.id, { onDelete: "cascade" }),
	news: text({ mode: "json" }).$type<unknown>().notNull(),
	createdAt: integer().notNull(),
});
