import type { z } from "zod";
import { AuditPage } from "../../../templates/audit/audit-page.js";
import type { AuditEntry, Snapshot } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import type { AuditFilter } from "../../lab/manage/audit-trail.js";
import { OPERATOR } from "../../lab/manage/authority.js";
import { startOfDay } from "../../time/zones.js";
import { formWith, listState } from "../../web/editing.js";
import { failedForm } from "../../web/forms.js";
import { type UserContext, view } from "../../web/handlers.js";
import { addressOf } from "../../web/modes.js";
import { pickers } from "../suggestions/picker.js";
import { auditQuery } from "./input.js";
import { modes } from "./modes.js";

function filterOf({ staff, time }: UserContext, { q, who, type, from, to }: z.output<typeof auditQuery>): AuditFilter {
	return {
		q,
		type,
		actorId: who === OPERATOR.login ? null : who ? staff.directory.user(who, "who").id : undefined,
		from: from ? startOfDay(from, time.zone) : undefined,
		before: to ? startOfDay(to, time.zone, 1) : undefined,
	};
}

export const audit = view(modes.audit, {
	input: auditQuery,
	show(context) {
		const { staff, input, time } = context;
		const form = formWith(input);
		const download = addressOf(modes.exportAudit, { ...input, page: undefined });
		const props = { list: listState(modes.audit, input), download, time, pickers: pickers(context) };
		try {
			const entries = staff.audit.list(filterOf(context, input), input.page);
			return { title: "Audit", body: <AuditPage {...props} form={form} entries={entries} /> };
		} catch (error) {
			if (!(error instanceof CarrelError)) throw error;
			return {
				title: "Audit",
				error,
				body: <AuditPage {...props} form={{ ...failedForm({}, error), values: form.values }} />,
			};
		}
	},
});

function* rowsOf(entries: Iterable<AuditEntry>): Iterable<string[]> {
	const text = (state: Snapshot): string =>
		Object.entries(state)
			.map((pair) => pair.join(": "))
			.join("\n");
	yield ["when_utc", "who", "did", "kind", "what", "before", "after"];
	for (const { at, actor, action, subjectType, subject, before, after } of entries) {
		const when = new Date(at).toISOString().slice(0, 19).replace("T", " ");
		yield [when, actor, action, subjectType, subject, text(before), text(after)];
	}
}

export const exportAudit = view(modes.exportAudit, {
	input: auditQuery,
	show: (context) => ({ filename: "Audit", rows: rowsOf(context.staff.audit.all(filterOf(context, context.input))) }),
});
