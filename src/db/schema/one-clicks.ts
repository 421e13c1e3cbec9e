import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { users } from "./people.js";
import { images } from "./resources.js";

/** A saved choice of image and length, which VCL's apps keep through its API. */
export const oneClicks = sqliteTable(
	"one_clicks",
	{
		id: integer().primaryKey({ autoIncrement: true }),
		userId: integer()
			.notNull()
			.references(() => users.id, { onDelete: "cascade" }),
		imageId: integer()
			.notNull()
			.references(() => images.id),
		name: text().notNull(),
		minutes: integer().notNull(),
		autoLogin: integer({ mode: "boolean" }).notNull(),
	},
	(table) => [index("one_clicks_user").on(table.userId)],
);
