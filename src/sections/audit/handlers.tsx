import type { z } from "zod";
import { AuditPage } from "../../../templates/audit/audit-page.js";
import type { Snapshot } from "../../db/schema/index.js";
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

export const exportAudit = view(modes.exportAudit, {
	input: auditQuery,
	show(context) {
		const text = (state: Snapshot): string =>
			Object.entries(state)
				.map((pair) => pair.join(": "))
				.join("\n");
		const rows = context.staff.audit.all(filterOf(context, context.input)).map((entry) => {
			const when = new Date(entry.at).toISOString().slice(0, 19).replace("T", " ");
			return [when, entry.actor, entry.action, entry.subjectType, entry.subject, text(entry.before), text(entry.after)];
		});
		return { filename: "Audit", rows: [["when_utc", "who", "did", "kind", "what", "before", "after"], ...rows] };
	},
});
