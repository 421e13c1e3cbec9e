import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";
import { images } from "./resources.js";

/** A new reservation that was asked for, and not given. */
export const refusals = sqliteTable(
	"refusals",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		at: integer().notNull(),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		/** A code from the error catalogue. */
		reason: text().notNull(),
	},
	(table) => [index("refusals_time").on(table.at)],
);
